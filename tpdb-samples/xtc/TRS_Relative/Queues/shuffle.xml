<?xml version="1.0" encoding="UTF-8"?>
<!-- YES. The relative rule loops but keeps the size of the term, and the other rule shrinks
     it. -->
<problem type="termination">
<trs>
<rules>
<rule>
  <lhs><funapp><name>cons</name><arg><funapp><name>job</name></funapp></arg><arg><var>x</var></arg></funapp></lhs>
  <rhs><var>x</var></rhs>
</rule>
<relrules>
<rule>
  <lhs><funapp><name>cons</name><arg><var>x</var></arg><arg><funapp><name>cons</name><arg><var>y</var></arg><arg><var>z</var></arg></funapp></arg></funapp></lhs>
  <rhs><funapp><name>cons</name><arg><var>y</var></arg><arg><funapp><name>cons</name><arg><var>x</var></arg><arg><var>z</var></arg></funapp></arg></funapp></rhs>
</rule>
</relrules>
</rules>
<signature>
<funcsym><name>cons</name><arity>2</arity></funcsym>
<funcsym><name>job</name><arity>0</arity></funcsym>
</signature>
</trs>
<strategy>FULL</strategy>
</problem>
