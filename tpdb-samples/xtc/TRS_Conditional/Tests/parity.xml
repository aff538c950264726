<?xml version="1.0" encoding="UTF-8"?>
<!-- YES. Each step shrinks the term, and each condition asks about a smaller one. -->
<problem type="termination">
<trs>
<rules>
<rule>
  <lhs><funapp><name>even</name><arg><funapp><name>zero</name></funapp></arg></funapp></lhs>
  <rhs><funapp><name>true</name></funapp></rhs>
</rule>
<rule>
  <lhs><funapp><name>even</name><arg><funapp><name>s</name><arg><var>x</var></arg></funapp></arg></funapp></lhs>
  <rhs><funapp><name>false</name></funapp></rhs>
  <conditions><condition>
    <lhs><funapp><name>even</name><arg><var>x</var></arg></funapp></lhs>
    <rhs><funapp><name>true</name></funapp></rhs>
  </condition></conditions>
</rule>
<rule>
  <lhs><funapp><name>even</name><arg><funapp><name>s</name><arg><var>x</var></arg></funapp></arg></funapp></lhs>
  <rhs><funapp><name>true</name></funapp></rhs>
  <conditions><condition>
    <lhs><funapp><name>even</name><arg><var>x</var></arg></funapp></lhs>
    <rhs><funapp><name>false</name></funapp></rhs>
  </condition></conditions>
</rule>
</rules>
<signature>
<funcsym><name>even</name><arity>1</arity></funcsym>
<funcsym><name>zero</name><arity>0</arity></funcsym>
<funcsym><name>true</name><arity>0</arity></funcsym>
<funcsym><name>s</name><arity>1</arity></funcsym>
<funcsym><name>false</name><arity>0</arity></funcsym>
</signature>
<conditiontype>ORIENTED</conditiontype>
</trs>
<strategy>FULL</strategy>
</problem>
