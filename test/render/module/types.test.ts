import { expect, test } from "vitest";
import { Engine } from "../../../src/compile/engine.js";
import { readGrammar } from "../../../src/index.js";
import { generateModule } from "../../../src/render/module/index.js";
import { projectWith, typeErrors } from "../../support/project.js";

const moduleOf = (source: string) => generateModule(new Engine(readGrammar(source)));

/** Every name that objects and functions have. */
const NAMES = [
  ...new Set([Object.prototype, Function.prototype, Object].flatMap(Object.getOwnPropertyNames)),
  "new",
];
const LABELS = NAMES.filter((name) => !name.startsWith("_"));
const each = (names: string[], write: (name: string) => string) => names.map(write).join("\n");

const FILES = {
  "calc.ts": moduleOf(`
    lexical Id = [a-z]+;
    start syntax Program = Exp*;
    syntax Exp = Term | add: Exp lhs "+" Term rhs | call: Id name "(" {Exp ","}* ")" ("!" Id)? tag;
    syntax Term = name: Id id | bracket "(" Exp ")";`),
  "switch.ts": `
    import { parser, type Ast } from "./calc.js";
    export function size(exp: Ast["Exp"]): number {
      switch (exp.$type) {
        case "name": return exp.id.length + exp.$end;
        case "add": return size(exp.lhs) + size(exp.rhs);
        case "call": return exp.$children[0].map(size).length + (exp.tag?.length ?? 0);
        default: return exp satisfies never;
      }
    }
    const result = parser.ast("a");
    export const sizes: number[] = result.parsed ? result.value.map(size) : [];
    // @ts-expect-error A label that the grammar lacks.
    export const label = (exp: Ast["Exp"]) => exp.$type === "sub";
    // @ts-expect-error A field of another production.
    export const field = (exp: Ast["Exp"]) => exp.$type === "name" && exp.lhs;
    // @ts-expect-error An option may be absent.
    export const option = (exp: Ast["Exp"]) => exp.$type === "call" && exp.tag.length;`,
  "circles.ts": moduleOf(`
    start syntax E = T | ("a" E)? "z" | Items | Pair[E];
    syntax T = bracket "(" E ")" | ("x" E y)* | ("k" T T) | "n";
    syntax Items = {E ","}+ | T? | Nothing;
    syntax Nothing = Nothing;
    syntax Pair[&X] = pair: &X ":" &X;`),
  "labels.ts": moduleOf(
    `start syntax S = ${LABELS.map((name) => `${name}: "${name}" ${name}`).join(" | ")};`,
  ),
  "tokens.ts": moduleOf(`%token ${NAMES.join(" ")}\n%%\ns : ${NAMES.join(" ")} ;`),
  "symbols.ts": moduleOf(
    `%%\ns : ${NAMES.join(" ")} ;\n${each(NAMES, (name) => `${name} : 'a'[${name}] ;`)}`,
  ),
  "names.ts": `
    import type { Actions } from "coppice/runtime";
    import type * as labels from "./labels.js";
    import type * as symbols from "./symbols.js";
    import type * as tokens from "./tokens.js";
    export const byLabel: labels.Actions<{ S: number }> = {
      S: { ${each(LABELS, (name) => `${name}: ({ fields }, text) => fields.${name}.length + text.length,`)} },
    };
    export const short: labels.Actions = { S: { ${each(LABELS, (name) => `${name}: (node) => node.start,`)} } };
    export const whole: labels.Actions = { S: (node) => node.start };
    export const untyped: Actions = { S: { ${each(
      LABELS.filter((name) => !(name in {})),
      (name) => `${name}: (node) => node.start,`,
    )} } };
    export const bivariant: Actions = { S: (_, value: number) => value };
    export const noTokens: tokens.Actions = { s: () => 0 };
    export const allTokens: tokens.Actions = {
      s: () => 0,
      ${each(NAMES, (name) => `["${name}"]: (_, text) => text.trim(),`)}
    };
    export const allSymbols: symbols.Actions = {
      s: () => 0,
      ${each(NAMES, (name) => `["${name}"]: { "'a'": ({ fields }) => fields.${name}.trim() },`)}
    };
    export const nodes = (s: symbols.Ast["s"]): string[] =>
      [${NAMES.map((name, i) => `s.$children[${i}].${name}`).join(", ")}];`,
};

test.each(["typescript", "typescript5"])(
  "under %s, an AST's unions are checked, and any name can be a label",
  (compiler) => {
    expect(typeErrors(projectWith(FILES), Object.keys(FILES), { compiler })).toBe("");
  },
);

test("a key that is never called is deprecated, with the reason", () => {
  const reasons = (source: string) =>
    [...moduleOf(source).matchAll(/@deprecated Never called: (.*)\. \*\/\n *(.*?)\?:/g)].map(
      ([, why, name]) => `${name}: ${why}`,
    );
  expect(
    reasons(`layout L = (Comment | " ")*; lexical Comment = "#" Letter*; lexical Letter = [a-z];
      lexical Digit = [0-9]; lexical Number = Digit+; start syntax S = Number; syntax Spare = "x";`),
  ).toEqual([
    expect.stringMatching(/^Spare: no rule that an entry point reaches/),
    expect.stringMatching(/^Comment: .*layout.*forest.comments\(\)/),
    expect.stringMatching(/^Letter: .*layout/),
    expect.stringMatching(/^Digit: .*part of other lexicals/),
  ]);
  expect(reasons("%token N\n%left NEG\n%%\ns : a | b ; a : N ; b : N | '-' N %prec NEG ;")).toEqual(
    [
      expect.stringMatching(/^N: the parser never reduces it/),
      expect.stringMatching(/^error: no rule/),
      expect.stringMatching(/^NEG: no rule/),
    ],
  );
});
