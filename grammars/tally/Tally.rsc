@semantics{greedy}
layout Space = ([\ \t\r\n] | Comment)* !>> [\ \t\r\n#];
lexical Comment = "#" ![\n]* $;
lexical Name = [a-z] !<< [a-z]+ !>> [a-z] \ Reserved;
keyword Reserved = "true" | "print" | "if" | "else";
lexical Number = [0-9]+;

start syntax Program = program: Statement* body;

syntax Statement
  = assign: Name name "=" Expression value ";"
  | print: "print" Expression value ";"
  | block: "{" Statement* body "}"
  | when: "if" "(" Expression test ")" Statement then ("else" Statement)? otherwise
  ;

syntax Expression
  = number: Number digits
  | variable: Name name
  | yes: "true"
  | bracket "(" Expression ")"
  > left multiply: Expression lhs "*" Expression rhs
  > left ( add: Expression lhs "+" Expression rhs
         | subtract: Expression lhs "-" Expression rhs )
  > left less: Expression lhs "\<" Expression rhs
  ;
