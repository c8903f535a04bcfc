// A small ML. Its priorities are complete, yet `1 + if c then 2 else 3 + 4` has two trees under
// `priority`: in the wrong one the `if` is not a direct child of the `+` that outranks it.
// Under `deep`, `if`, `let` and `fun` reach as far right as they can, as they do in ML.
module ML

lexical Comment = "(*" (![(*] | "(" !>> "*" | "*" !>> ")" | Comment)* "*)";
layout Space = ([\ \t\r\n] | Comment)* !>> [\ \t\r\n] !>> "(*";

keyword Reserved = "let" | "rec" | "in" | "fun" | "if" | "then" | "else";
lexical Name = ([a-z0-9] !<< [a-z] [a-z0-9]* !>> [a-z0-9]) \ Reserved;
lexical Number = [a-z0-9] !<< [0-9]+ !>> [a-z0-9];

start syntax Exp
  = name: Name
  | number: Number
  | bracket group: "(" Exp ")"
  > left apply: Exp function Exp argument
  > left multiply: Exp "*" Exp
  > left ( add: Exp "+" Exp | subtract: Exp "-" Exp )
  > right cons: Exp "::" Exp
  > left ( equal: Exp "=" Exp | less: Exp "\<" Exp )
  > \if: "if" Exp condition "then" Exp yes "else" Exp no
  > right sequence: Exp ";" Exp
  > \let: "let" "rec"? Name+ names "=" Exp value "in" Exp body
  | fun: "fun" Name+ parameters "-\>" Exp body
  ;
