// Orders at a café. The grammar leaves open what `with` and `and` attach to.
module Orders

layout Space = [\ \t\r\n]* !>> [\ \t\r\n];
keyword Reserved = "and" | "with";
lexical Word = [a-z] !<< [a-z]+ !>> [a-z] \ Reserved;

start syntax Order
  = item: Word name
  | both: Order first "and" !>> [a-z] Order second
  | served: Order dish "with" !>> [a-z] Order extra
  ;
