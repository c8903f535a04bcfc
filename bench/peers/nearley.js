/** nearley, with a moo lexer and left-recursive rules, as its guide to speed advises. */

import moo from "moo";
import nearley from "nearley";
import { unquote } from "./ast.js";
import { JSON_NUMBER, JSON_STRING, JSON_WORDS, NAME, NUMBER, SPACE } from "./tokens.js";

/** Rules in the form that `nearleyc` compiles them to. `%type` is a token, and `'x` a literal. */
function parserFor(tokens, rules) {
  const lexer = moo.compile({ space: { match: SPACE, lineBreaks: true }, ...tokens });
  const next = lexer.next.bind(lexer);
  lexer.next = () => {
    const token = next();
    return token?.type === "space" ? next() : token;
  };
  const symbolOf = (word) =>
    ({ "%": { type: word.slice(1) }, "'": { literal: word.slice(1) } })[word[0]] ?? word;
  const ParserRules = rules.map(([rule, postprocess = ([only]) => only]) => {
    const [name, ...symbols] = rule.split(" ");
    return { name, symbols: symbols.map(symbolOf), postprocess };
  });
  const grammar = nearley.Grammar.fromCompiled({
    Lexer: lexer,
    ParserRules,
    ParserStart: ParserRules[0].name,
  });
  return (text) => new nearley.Parser(grammar).feed(text).results[0];
}

/** A reduction may belong to a parse that dies, so a list is linked, and made an array at its end. */
function toArray(link) {
  const items = [];
  for (; link; link = link.before) items.push(link.item);
  return items.reverse();
}

export function arithmetic(make) {
  const binary = ([left, sign, right]) => make.binary(left, sign.text, right);
  const tokens = {
    name: NAME,
    number: NUMBER,
    plus: ["+", "-"],
    times: ["*", "/"],
    less: ["<", ">"],
  };
  const parse = parserFor({ ...tokens, sign: [..."=;()^"] }, [
    ["program", () => null],
    [
      "program program %name '= compare ';",
      ([before, name, , value]) => ({ before, item: make.assign(name.text, value) }),
    ],
    ["compare sum %less sum", binary],
    ["compare sum"],
    ["sum sum %plus product", binary],
    ["sum product"],
    ["product product %times unary", binary],
    ["product unary"],
    ["unary '- unary", ([, operand]) => make.negate(operand)],
    ["unary atom '^ unary", binary],
    ["unary atom"],
    ["atom %number", ([{ text }]) => make.number(text)],
    ["atom %name", ([{ text }]) => make.variable(text)],
    ["atom '( compare ')", ([, inner]) => inner],
  ]);
  return (text) => toArray(parse(text));
}

export function json() {
  const tokens = {
    string: JSON_STRING,
    number: JSON_NUMBER,
    word: [...JSON_WORDS.keys()],
    sign: [..."{}[],:"],
  };
  return parserFor(tokens, [
    ["value %string", ([{ text }]) => unquote(text)],
    ["value %number", ([{ text }]) => Number(text)],
    ["value %word", ([{ text }]) => JSON_WORDS.get(text)],
    ["value '{ '}", () => ({})],
    ["value '{ members '}", ([, members]) => Object.fromEntries(toArray(members))],
    ["value '[ ']", () => []],
    ["value '[ elements ']", ([, elements]) => toArray(elements)],
    ["member %string ': value", ([key, , value]) => [unquote(key.text), value]],
    ["members member", ([item]) => ({ before: null, item })],
    ["members members ', member", ([before, , item]) => ({ before, item })],
    ["elements value", ([item]) => ({ before: null, item })],
    ["elements elements ', value", ([before, , item]) => ({ before, item })],
  ]);
}
