// The queries of a search box. Nothing says how `and` and `or` nest, so a query that mixes
// them has several readings.
module Search

layout Space = [\ \t\r\n]* !>> [\ \t\r\n];
keyword Operator = "and" | "or" | "not";
lexical Word = ([a-z] !<< [a-z]+ !>> [a-z]) \ Operator;

start syntax Query
  = word: Word
  | bracket group: "(" Query ")"
  > not: "not" !>> [a-z] Query
  > left and: Query "and" !>> [a-z] Query
  | left or: Query "or" !>> [a-z] Query
  ;
