<?xml version="1.0" encoding="UTF-8"?>
<!-- YES. The copied argument is a normal form, so its copies cannot become both `heads` and
     `tails`. The idea is that of Toyama's counterexample (1987). -->
<problem type="termination">
<trs>
<rules>
<rule>
  <lhs><funapp><name>clash</name><arg><funapp><name>heads</name></funapp></arg><arg><funapp><name>tails</name></funapp></arg><arg><var>x</var></arg></funapp></lhs>
  <rhs><funapp><name>clash</name><arg><var>x</var></arg><arg><var>x</var></arg><arg><var>x</var></arg></funapp></rhs>
</rule>
<rule>
  <lhs><funapp><name>toss</name></funapp></lhs>
  <rhs><funapp><name>heads</name></funapp></rhs>
</rule>
<rule>
  <lhs><funapp><name>toss</name></funapp></lhs>
  <rhs><funapp><name>tails</name></funapp></rhs>
</rule>
</rules>
<signature>
<funcsym><name>clash</name><arity>3</arity></funcsym>
<funcsym><name>heads</name><arity>0</arity></funcsym>
<funcsym><name>tails</name><arity>0</arity></funcsym>
<funcsym><name>toss</name><arity>0</arity></funcsym>
</signature>
</trs>
<strategy>INNERMOST</strategy>
</problem>
