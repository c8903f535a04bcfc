/** Peggy, with a rule for each level of precedence, as in its arithmetic example. */

import peggy from "peggy";
import { unquote } from "./ast.js";

const ARITHMETIC = String.raw`
{ const make = options.make;
  const chain = (head, tail) => tail.reduce((left, [op, right]) => make.binary(left, op, right), head); }
Program = _ @Statement*
Statement = name:Name _ "=" _ value:Compare ";" _ { return make.assign(name, value); }
Compare = left:Sum rest:(@[<>] _ @Sum)? { return rest ? make.binary(left, rest[0], rest[1]) : left; }
Sum = head:Product tail:(@[+-] _ @Product)* { return chain(head, tail); }
Product = head:Unary tail:(@[*/] _ @Unary)* { return chain(head, tail); }
Unary = "-" _ operand:Unary { return make.negate(operand); } / Power
Power = left:Atom _ right:("^" _ @Unary)? { return right === null ? left : make.binary(left, "^", right); }
Atom = text:$([0-9]+ ("." [0-9]+)?) { return make.number(text); }
  / name:Name { return make.variable(name); }
  / "(" _ @Compare ")"
Name = $([a-z] [a-z0-9]*)
_ "white space" = [ \t\r\n]*
`;

const JSON_TEXT = String.raw`
Text = _ @Value _
Value = Object / Array / String / Number
  / "true" { return true; } / "false" { return false; } / "null" { return null; }
Object = "{" _ members:Member|.., _ "," _| _ "}" { return Object.fromEntries(members); }
Member = @String _ ":" _ @Value
Array = "[" _ @Value|.., _ "," _| _ "]"
String "string" = '"' ([^"\\\0-\x1f]+ / "\\" (["\\/bfnrt] / "u" [0-9a-f]i|4|))* '"' { return options.unquote(text()); }
Number "number" = "-"? ("0" / [1-9] [0-9]*) ("." [0-9]+)? ([eE] [+-]? [0-9]+)? { return Number(text()); }
_ "white space" = [ \t\r\n]*
`;

export function arithmetic(make) {
  const parser = peggy.generate(ARITHMETIC);
  return (text) => parser.parse(text, { make });
}

export function json() {
  const parser = peggy.generate(JSON_TEXT);
  return (text) => parser.parse(text, { unquote });
}
