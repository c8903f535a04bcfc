/** Lezer, with precedence markers. It has no actions, so values come from a walk with its cursor. */

import { buildParser } from "@lezer/generator";
import { parser as javaParser } from "@lezer/java";
import { unquote } from "./ast.js";
import { JSON_WORDS } from "./tokens.js";

const ARITHMETIC = String.raw`
@precedence { power @right, negate, times @left, plus @left, compare @left }
@top Program { Statement* }
Statement { Name "=" expression ";" }
expression { Number | Name | Group | Negate | Binary }
Group { "(" expression ")" }
Negate { "-" !negate expression }
Binary {
  expression !power Operator<"^"> expression |
  expression !times Operator<"*" | "/"> expression |
  expression !plus Operator<"+" | "-"> expression |
  expression !compare Operator<"<" | ">"> expression
}
Operator<sign> { sign }
@skip { space }
@tokens {
  Name { $[a-z] $[a-z0-9]* }
  Number { @digit+ ("." @digit+)? }
  space { $[ \t\r\n]+ }
}
`;

const JSON_TEXT = String.raw`
@top Text { value }
value { True | False | Null | Number | String | Object | Array }
Object { "{" list<Member>? "}" }
Array { "[" list<value>? "]" }
Member { String ":" value }
list<item> { item ("," item)* }
@skip { space }
@tokens {
  True { "true" } False { "false" } Null { "null" }
  Number { "-"? ("0" | $[1-9] @digit*) ("." @digit+)? ($[eE] $[+\-]? @digit+)? }
  String { '"' (!["\\\u0000-\u001f] | "\\" ($["\\/bfnrt] | "u" hex hex hex hex))* '"' }
  hex { $[0-9a-fA-F] }
  space { $[ \t\r\n]+ }
}
`;

function parserFor(grammar) {
  const parser = buildParser(grammar).configure({ strict: true });
  return (text) => parser.parse(text);
}

export const arithmetic = () => parserFor(ARITHMETIC);
export const json = () => parserFor(JSON_TEXT);

export function arithmeticValues(make) {
  const parse = arithmetic();
  return (text) => {
    const values = [];
    const leave = ({ name, from, to }) => {
      if (name === "Number") values.push(make.number(text.slice(from, to)));
      else if (name === "Name") values.push(make.variable(text.slice(from, to)));
      else if (name === "Operator") values.push(text[from]);
      else if (name === "Negate") values.push(make.negate(values.pop()));
      else if (name === "Binary" || name === "Statement") {
        const right = values.pop();
        const middle = values.pop();
        values.push(
          name === "Binary" ? make.binary(values.pop(), middle, right) : make.assign(middle, right),
        );
      }
    };
    parse(text).iterate({ enter() {}, leave });
    return values;
  };
}

export function jsonValues() {
  const parse = json();
  const childrenOf = (cursor, read) => {
    const children = [];
    if (!cursor.firstChild()) return children;
    do children.push(read());
    while (cursor.nextSibling());
    cursor.parent();
    return children;
  };
  return (text) => {
    const cursor = parse(text).cursor();
    const read = () => {
      const { name, from, to } = cursor;
      if (name === "String") return unquote(text.slice(from, to));
      if (name === "Number") return Number(text.slice(from, to));
      if (name === "Object") return Object.fromEntries(childrenOf(cursor, read));
      if (name === "Array" || name === "Member") return childrenOf(cursor, read);
      return JSON_WORDS.get(text.slice(from, to));
    };
    return childrenOf(cursor, read)[0];
  };
}

/** The grammar that CodeMirror uses. */
export const java = () => (text) => javaParser.parse(text);
