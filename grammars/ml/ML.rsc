// A small ML, written as a reference manual would have it: the operators are in order, and that is
// all. Under `greedy` a construct that ends in an expression reaches as far right as it can, an
// `else` joins the nearest `if`, and a case joins the nearest `match`, `function` or `try`.
@semantics{greedy}
module ML

lexical Comment = "(*" (![(*] | "(" !>> "*" | "*" !>> ")" | Comment)* "*)";
lexical Blank = ([\ \t\r\n] | Comment)* !>> [\ \t\r\n] !>> "(*";
// A gap never ends between two letters or digits, so `inlet` is one word and not two keywords.
lexical Boundary = () !>> [A-Za-z0-9] | [A-Za-z0-9] !<< () >> [A-Za-z0-9];
layout Space = Blank Boundary;

keyword Reserved
  = "let" | "rec" | "and" | "in" | "fun" | "function" | "match" | "try" | "with"
  | "if" | "then" | "else"
  ;
lexical Name = ([a-z] [A-Za-z0-9]* !>> [A-Za-z0-9]) \ Reserved;
lexical Tag = [A-Z] [A-Za-z0-9]* !>> [A-Za-z0-9];
lexical Number = [0-9]+ !>> [0-9];

start syntax Exp
  = name: Name
  | tag: Tag
  | number: Number
  | list: "[" {Exp ","}* items "]"
  | tuple: "(" Exp first "," {Exp ","}+ others ")"
  | sequence: "(" Exp first ";" {Exp ";"}+ others ")"
  | bracket group: "(" Exp ")"
  > left apply: Exp function Exp argument
  > left multiply: Exp "*" Exp
  > left ( add: Exp "+" Exp | subtract: Exp "-" Exp )
  > right cons: Exp "::" Exp
  > left ( equal: Exp "=" Exp | less: Exp "\<" Exp )
  > \if: "if" Exp condition "then" Exp yes "else" Exp no
  | when: "if" Exp condition "then" Exp yes
  | \let: "let" "rec"? {Binding "and"}+ bindings "in" Exp body
  | fun: "fun" Name+ parameters "-\>" Exp body
  | function: "function" Cases
  | match: "match" Exp subject "with" Cases
  | \try: "try" Exp body "with" Cases
  ;

syntax Binding = Name name Name* parameters "=" Exp value;
syntax Cases = "|"? {Case "|"}+ cases;
syntax Case = Pattern pattern "-\>" Exp body;

syntax Pattern
  = name: Name
  | any: "_"
  | number: Number
  | tag: Tag
  | list: "[" {Pattern ","}* items "]"
  | tuple: "(" Pattern first "," {Pattern ","}+ others ")"
  | bracket group: "(" Pattern ")"
  > tagged: Tag Pattern
  > right cons: Pattern "::" Pattern
  ;
