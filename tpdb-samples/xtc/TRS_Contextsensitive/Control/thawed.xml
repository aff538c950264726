<?xml version="1.0" encoding="UTF-8"?>
<!-- NO. job -> force(delay(job)) -> job, with both steps at the root. -->
<problem type="termination">
<trs>
<rules>
<rule>
  <lhs><funapp><name>job</name></funapp></lhs>
  <rhs><funapp><name>force</name><arg><funapp><name>delay</name><arg><funapp><name>job</name></funapp></arg></funapp></arg></funapp></rhs>
</rule>
<rule>
  <lhs><funapp><name>force</name><arg><funapp><name>delay</name><arg><var>x</var></arg></funapp></arg></funapp></lhs>
  <rhs><var>x</var></rhs>
</rule>
</rules>
<signature>
<funcsym><name>job</name><arity>0</arity><replacementmap></replacementmap></funcsym>
<funcsym><name>force</name><arity>1</arity><replacementmap><entry>1</entry></replacementmap></funcsym>
<funcsym><name>delay</name><arity>1</arity><replacementmap></replacementmap></funcsym>
</signature>
</trs>
<strategy>FULL</strategy>
</problem>
