import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Engine } from "../../../src/compile/engine.js";
import { brackets, createParser, readGrammar } from "../../../src/index.js";
import { generateModule } from "../../../src/render/module/index.js";
import { load, projectWith, typeErrors } from "../../support/project.js";

const parserOf = (text, options) => createParser(readGrammar(text), options);
const told = ({ errors }) => errors.map(({ offset, message }) => `${offset} ${message}`);

describe("a C action", () => {
  test("that gives up is the error, unless there is another", () => {
    const parser = parserOf("%% s: 'a' b | error { YYABORT; }; b: 'b' { YYABORT; } | 'c' 'c';");
    expect(told(parser.parse("a b"))).toEqual(["2 the action of `b: 'b'` rejects the input"]);
    expect(told(parser.parse("a c"))).toEqual(["3 unexpected end of input; expected 'c'"]);
  });

  test.each(["table", "forest"])("reports what it gives to yyerror, via %s", (via) => {
    const rules = `s: t ';'; t: 'a' | 'b' { yyerror("no b"); YYERROR; } | error;`;
    const result = parserOf(`%% ${rules}`, { via }).parse("b ;");
    expect(told(result)).toEqual(["0 no b"]);
    expect(result.forest && brackets(result.forest.tree())).toBe(
      via === "table" ? "(error ;)" : undefined,
    );
  });

  test("that accepts leaves the rest unread, also where tokens are pushed", () => {
    const parser = parserOf("%% s: l | s l; l: 'a' | 'q' { YYACCEPT; };");
    expect(parser.parse("a q ? ?").forest!.tree()).toMatchObject({ symbol: "l", start: 2, end: 3 });
    const push = parser.push({ actions: { l: () => "done" } });
    expect([push.write("'a'"), push.write("'q'")]).toEqual([true, false]);
    expect(push.end().value).toBe("done");
  });

  test.each([
    "s: %empty | s t; t: 'a' | error { yyerrok; };",
    "s: 'a' | error { yyerrok; } s;",
    "s: 'a' | error { YYERROR; };",
  ])("that never discards a token is stopped: %s", (rules) => {
    const { errors } = parserOf(`%% ${rules}`).parse("?");
    expect(errors.length).toBeLessThan(40);
    expect(errors.at(-1)!.notes.join()).toContain("yyclearin");
  });

  test("may fail at every level of a deep stack", () => {
    const parser = parserOf("%% e: 'a' | '(' e ')' | '(' error { YYERROR; };");
    expect(parser.parse("(".repeat(3000) + "?").errors).toHaveLength(1);
  });
});

test("the node steers a parse, and refuses to steer a fold", () => {
  const parser = parserOf("%% s: %empty | s t; t: 'a' ';' | 'q' | error ';';");
  const run = (t, text) => parser.evaluate(text, { s: (_, _s, t) => t, t });
  expect(run((node) => node.errok(), "; ; ;").errors).toHaveLength(3);
  expect(run(() => 0, "; ; ;").errors).toHaveLength(1);
  expect(run((node) => node.accept(node.text), "q ?")).toEqual({
    parsed: true,
    value: "q",
    errors: [],
  });
  expect(told(run((node) => node.abort("stop"), "q q"))).toEqual(["0 stop"]);
  const forest = parser.parse("q").forest!;
  expect(() => forest.fold({ t: (node) => node.errok() })).toThrow("`errok` needs an action");
  expect(() => forest.fold({ t: (node) => node.error("no") })).toThrow("no");
});

const STEERED = `%language "typescript"
%type <number> all one
%%
all: %empty { $$ = 0 } | all one { $$ = $1 + $2; if ($$ > 2) YYACCEPT };
one: 'a' ';' { $$ = 1 }
   | 'b' ';' { if (@1.start > 0) YYERROR; $$ = 0 }
   | 'q' { $$ = 9; YYACCEPT }
   | 'x' { YYABORT; }
   | error { $$ = 0; yyclearin; yyerrok() };`;

const CHOOSING = `%language "typescript"
%glr-parser
%code { type YYContext = { types: string[] }; }
%token <string> ID
%type <string> stmt decl call
%%
stmt: decl %dprec 2 | call %dprec 1 | 'm' decl %merge <both> { $$ = $2 } | 'm' call %merge <both> { $$ = $2 };
decl: type '(' ID ')' { $$ = "decl" };
call: ID '(' ID ')' { $$ = "call" };
type: ID %?{ yy.context.types.includes($1) // $2
};`;

test("a generated module has the macros, predicates, %dprec and %merge", async () => {
  const folder = projectWith();
  for (const [file, text] of Object.entries({ "a.ts": STEERED, "b.ts": CHOOSING }))
    writeFileSync(join(folder, file), generateModule(new Engine(readGrammar(text))));
  expect(typeErrors(folder, ["a.ts", "b.ts"])).toBe("");

  const a = await load(folder, "a.ts");
  const outcome = (text) => {
    const { value, errors } = a.parser.evaluate(text, a.actions);
    return [value, ...errors.map(({ offset }) => offset)];
  };
  expect(outcome("a; ? ? a;")).toEqual([2, 3, 5]);
  expect(outcome("a; a; a; ?")).toEqual([3]);
  expect(outcome("a; b; a;")).toEqual([2]);
  expect(outcome("a; x")).toEqual([undefined, 3]);
  expect(a.parser.parse("? q a").forest.fold(a.actions)).toBe(9);

  const b = await load(folder, "b.ts");
  const tokens = (text) =>
    [...text].map((it) => ({ type: /[A-Z]/.test(it) ? "ID" : `'${it}'`, value: it }));
  const valueOf = (text, merge) =>
    b.parser.evaluate(tokens(text), b.actions, { context: { types: ["T"] }, merge }).value;
  expect(["T(X)", "F(X)", "mF(X)"].map((text) => valueOf(text))).toEqual(["decl", "call", "call"]);
  expect(() => valueOf("mT(X)")).toThrow("ambiguous");
  expect(valueOf("mT(X)", (values, _, name) => `${name} ${values}`)).toBe("both decl,call");
  expect(b.parser.parse(tokens("F(X)")).forest.tree().rule).toBe("decl");
});
