<?xml version="1.0" encoding="UTF-8"?>
<!-- YES. Within three unfoldings the stream shows high and then low. That cell is a redex
     above the tail, and it erases the tail. -->
<problem type="termination">
<trs>
<rules>
<rule>
  <lhs><funapp><name>on</name></funapp></lhs>
  <rhs><funapp><name>cons</name><arg><funapp><name>high</name></funapp></arg><arg><funapp><name>off</name></funapp></arg></funapp></rhs>
</rule>
<rule>
  <lhs><funapp><name>off</name></funapp></lhs>
  <rhs><funapp><name>cons</name><arg><funapp><name>low</name></funapp></arg><arg><funapp><name>on</name></funapp></arg></funapp></rhs>
</rule>
<rule>
  <lhs><funapp><name>cons</name><arg><funapp><name>high</name></funapp></arg><arg><funapp><name>cons</name><arg><funapp><name>low</name></funapp></arg><arg><var>x</var></arg></funapp></arg></funapp></lhs>
  <rhs><funapp><name>done</name></funapp></rhs>
</rule>
</rules>
<signature>
<funcsym><name>on</name><arity>0</arity></funcsym>
<funcsym><name>cons</name><arity>2</arity></funcsym>
<funcsym><name>high</name><arity>0</arity></funcsym>
<funcsym><name>off</name><arity>0</arity></funcsym>
<funcsym><name>low</name><arity>0</arity></funcsym>
<funcsym><name>done</name><arity>0</arity></funcsym>
</signature>
</trs>
<strategy>OUTERMOST</strategy>
</problem>
