<?xml version="1.0" encoding="UTF-8"?>
<!-- YES. The tail of `cons` is frozen. Only `nth` thaws it, and pays one `s` of its first
     argument each time. -->
<problem type="termination">
<trs>
<rules>
<rule>
  <lhs><funapp><name>evens</name><arg><var>x</var></arg></funapp></lhs>
  <rhs><funapp><name>cons</name><arg><var>x</var></arg><arg><funapp><name>evens</name><arg><funapp><name>s</name><arg><funapp><name>s</name><arg><var>x</var></arg></funapp></arg></funapp></arg></funapp></arg></funapp></rhs>
</rule>
<rule>
  <lhs><funapp><name>nth</name><arg><funapp><name>zero</name></funapp></arg><arg><funapp><name>cons</name><arg><var>x</var></arg><arg><var>y</var></arg></funapp></arg></funapp></lhs>
  <rhs><var>x</var></rhs>
</rule>
<rule>
  <lhs><funapp><name>nth</name><arg><funapp><name>s</name><arg><var>x</var></arg></funapp></arg><arg><funapp><name>cons</name><arg><var>y</var></arg><arg><var>z</var></arg></funapp></arg></funapp></lhs>
  <rhs><funapp><name>nth</name><arg><var>x</var></arg><arg><var>z</var></arg></funapp></rhs>
</rule>
</rules>
<signature>
<funcsym><name>evens</name><arity>1</arity><replacementmap><entry>1</entry></replacementmap></funcsym>
<funcsym><name>cons</name><arity>2</arity><replacementmap><entry>1</entry></replacementmap></funcsym>
<funcsym><name>s</name><arity>1</arity><replacementmap><entry>1</entry></replacementmap></funcsym>
<funcsym><name>nth</name><arity>2</arity><replacementmap><entry>1</entry><entry>2</entry></replacementmap></funcsym>
<funcsym><name>zero</name><arity>0</arity><replacementmap></replacementmap></funcsym>
</signature>
</trs>
<strategy>FULL</strategy>
</problem>
