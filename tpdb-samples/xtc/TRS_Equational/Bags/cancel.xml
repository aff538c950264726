<?xml version="1.0" encoding="UTF-8"?>
<!-- YES. Each step shrinks the term, and the axioms keep its size. -->
<problem type="termination">
<trs>
<rules>
<rule>
  <lhs><funapp><name>union</name><arg><var>x</var></arg><arg><funapp><name>empty</name></funapp></arg></funapp></lhs>
  <rhs><var>x</var></rhs>
</rule>
<rule>
  <lhs><funapp><name>union</name><arg><funapp><name>credit</name></funapp></arg><arg><funapp><name>debit</name></funapp></arg></funapp></lhs>
  <rhs><funapp><name>empty</name></funapp></rhs>
</rule>
</rules>
<signature>
<funcsym><name>union</name><arity>2</arity><theory>AC</theory></funcsym>
<funcsym><name>empty</name><arity>0</arity></funcsym>
<funcsym><name>credit</name><arity>0</arity></funcsym>
<funcsym><name>debit</name><arity>0</arity></funcsym>
</signature>
</trs>
<strategy>FULL</strategy>
</problem>
