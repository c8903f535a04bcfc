// Assignments of arithmetic, in Rascal.
module Calc

layout Space = [\ \t\r\n]* !>> [\ \t\r\n];
lexical Name = [a-z] [a-z0-9]* !>> [a-z0-9];
lexical Number = [0-9]+ ("." [0-9]+)? !>> [0-9];

start syntax Program = Statement* statements;
syntax Statement = assign: Name name "=" Exp value ";";
syntax Exp
  = number: Number digits
  | variable: Name name
  | bracket group: "(" Exp inner ")"
  > right power: Exp lhs "^" Exp rhs
  > negate: "-" Exp operand
  > left ( multiply: Exp lhs "*" Exp rhs | divide: Exp lhs "/" Exp rhs )
  > left ( add: Exp lhs "+" Exp rhs | subtract: Exp lhs "-" Exp rhs )
  > non-assoc ( less: Exp lhs "\<" Exp rhs | greater: Exp lhs "\>" Exp rhs )
  ;
