<?xml version="1.0" encoding="UTF-8"?>
<!-- YES. By the path order with reverse > append > cons and reverse > nil. -->
<problem type="termination">
<trs>
<rules>
<rule>
  <lhs><funapp><name>append</name><arg><funapp><name>nil</name></funapp></arg><arg><var>y</var></arg></funapp></lhs>
  <rhs><var>y</var></rhs>
</rule>
<rule>
  <lhs><funapp><name>append</name><arg><funapp><name>cons</name><arg><var>x</var></arg><arg><var>y</var></arg></funapp></arg><arg><var>z</var></arg></funapp></lhs>
  <rhs><funapp><name>cons</name><arg><var>x</var></arg><arg><funapp><name>append</name><arg><var>y</var></arg><arg><var>z</var></arg></funapp></arg></funapp></rhs>
</rule>
<rule>
  <lhs><funapp><name>reverse</name><arg><funapp><name>nil</name></funapp></arg></funapp></lhs>
  <rhs><funapp><name>nil</name></funapp></rhs>
</rule>
<rule>
  <lhs><funapp><name>reverse</name><arg><funapp><name>cons</name><arg><var>x</var></arg><arg><var>y</var></arg></funapp></arg></funapp></lhs>
  <rhs><funapp><name>append</name><arg><funapp><name>reverse</name><arg><var>y</var></arg></funapp></arg><arg><funapp><name>cons</name><arg><var>x</var></arg><arg><funapp><name>nil</name></funapp></arg></funapp></arg></funapp></rhs>
</rule>
</rules>
<signature>
<funcsym><name>append</name><arity>2</arity></funcsym>
<funcsym><name>nil</name><arity>0</arity></funcsym>
<funcsym><name>cons</name><arity>2</arity></funcsym>
<funcsym><name>reverse</name><arity>1</arity></funcsym>
</signature>
</trs>
<strategy>FULL</strategy>
</problem>
