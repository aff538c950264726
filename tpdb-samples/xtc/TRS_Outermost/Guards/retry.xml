<?xml version="1.0" encoding="UTF-8"?>
<!-- YES. Every `guard` heads a redex, so nothing below one is rewritten. Each step removes a
     `retry` that has no `guard` above it, or else a `guard`, and uncovers nothing. -->
<problem type="termination">
<trs>
<rules>
<rule>
  <lhs><funapp><name>retry</name><arg><var>x</var></arg></funapp></lhs>
  <rhs><funapp><name>guard</name><arg><funapp><name>retry</name><arg><funapp><name>failed</name><arg><var>x</var></arg></funapp></arg></funapp></arg></funapp></rhs>
</rule>
<rule>
  <lhs><funapp><name>guard</name><arg><var>x</var></arg></funapp></lhs>
  <rhs><funapp><name>halt</name></funapp></rhs>
</rule>
</rules>
<signature>
<funcsym><name>retry</name><arity>1</arity></funcsym>
<funcsym><name>guard</name><arity>1</arity></funcsym>
<funcsym><name>failed</name><arity>1</arity></funcsym>
<funcsym><name>halt</name><arity>0</arity></funcsym>
</signature>
</trs>
<strategy>OUTERMOST</strategy>
</problem>
