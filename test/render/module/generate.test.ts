import { buildSync } from "esbuild";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { createParser } from "../../../src/index.js";
import { loadGrammar } from "../../../src/node/index.js";
import { hasBrowser, launchBrowser } from "../../support/browser.js";
import { coppice, MAIN, ROOT } from "../../support/command.js";
import { load, projectWith, typeErrors } from "../../support/project.js";
import { firstTrees } from "../../support/trees.js";

const GRAMMARS = join(ROOT, "grammars");
const read = (...path: string[]) => readFileSync(join(...path), "utf8");

function generate(cwd: string, grammar: string, output: string, ...flags: string[]) {
  const { status, stderr } = coppice(["generate", grammar, "-o", output, ...flags], { cwd });
  expect(status, stderr).toBe(0);
}

test("the module of every example passes `tsc --strict`, and gives the library's trees", async () => {
  const folder = projectWith();
  const files = (readdirSync(GRAMMARS, { recursive: true }) as string[]).filter((file) =>
    /\.(l?y|rsc)$/.test(file),
  );
  const plain = ({ forest, errors }) =>
    JSON.stringify([
      firstTrees(forest, 20),
      errors.map(({ offset, expected }) => [offset, expected]),
    ]);
  for (const [i, file] of files.entries()) {
    const [path, home] = [join(GRAMMARS, file), join(GRAMMARS, dirname(file))];
    const lex = file.endsWith(".ly") ? path.slice(0, -1) : undefined;
    generate(folder, path, `m${i}.ts`, ...(lex ? ["--lex", lex] : []));
    const generated = (await load(folder, `m${i}.ts`)).parser;
    const library = createParser(loadGrammar(path, { lex }));
    const texts = readdirSync(home)
      .filter((name) => name.endsWith(".txt"))
      .map((name) => read(home, name));
    const module = readdirSync(home).find((name) => name.endsWith(".js"));
    const lexer = module && (await import(pathToFileURL(join(home, module)).href)).default;
    expect(
      texts.some((text) => library.parse(text, { lexer }).forest),
      file,
    ).toBe(true);
    for (const text of texts.flatMap((text) => [
      text,
      text.slice(0, text.length / 2),
      `${text}§`,
    ])) {
      expect(plain(generated.parse(text, { lexer })), file).toBe(
        plain(library.parse(text, { lexer })),
      );
    }
  }
  expect(files.length).toBeGreaterThan(10);
  expect(
    typeErrors(
      folder,
      files.map((_, i) => `m${i}.ts`),
    ),
  ).toBe("");
});

test("the types take what is right, and nothing that is missing or misspelt", () => {
  const head = `
    import { brackets, foldTree } from "coppice/runtime";
    import { entries, parser, type Actions, type AnyNode } from "./sum.js";
    type Values = { Sum: number[]; Exp: number; Number: number };`;
  const right = `${head}
    const actions: Actions<Values, { scale: number }> = {
      Sum: { all: (_, terms) => terms },
      Number: (_, text) => text.length,
      Exp: { number: ({ context }, value) => value * context.scale, add: ({ fields }) => fields.lhs + fields.rhs },
    };
    const options = { context: { scale: 2 } };
    const result = parser.evaluate("1+2", actions, options);
    export const all: number[] = result.parsed ? result.value : [];
    export const one: number | undefined = entries.Exp.evaluate("1", actions, options).value;
    export const pushed: number[] | undefined = parser.push({ actions, ...options }).end().value;
    const { forest } = parser.parse("1");
    export const others = [forest?.fold(actions, options), brackets(forest!.tree()), foldTree(forest!.tree(), actions, options)];
    export const width = (node: AnyNode) => (node.label === "add" ? node.fields.lhs.end : node.start);`;
  const wrong = {
    missing: ["add: ({ fields }) => fields.lhs + fields.rhs", "", "'add' is missing"],
    misspelt: ["Sum: {", "Sun: {", "'Sun' does not exist"],
    label: ["all: (_, terms)", "al: () => [], all: (_, terms)", "'al' does not exist"],
    field: ["fields.lhs + ", "fields.left + ", "'left' does not exist"],
    nodeField: ["node.fields.lhs", "node.fields.value", "'value' does not exist"],
    value: [
      "value * context.scale",
      "`${value}${context}`",
      "'string' is not assignable to type 'number'",
    ],
  };
  const folder = projectWith({
    "Sum.rsc": `lexical Number = [0-9]+ !>> [0-9];
      start syntax Sum = all: {Exp ","}+ terms;
      start syntax Exp = number: Number value | left add: Exp lhs "+" Exp rhs;`,
    "right.ts": right,
    ...Object.fromEntries(
      Object.entries(wrong).map(([name, [from, to]]) => [
        `${name}.ts`,
        right.replace(from, () => to),
      ]),
    ),
  });
  generate(folder, "Sum.rsc", "sum.ts");
  const reports = typeErrors(
    folder,
    ["right", ...Object.keys(wrong)].map((name) => `${name}.ts`),
  ).split(/^(?=\w+\.ts)/m);
  const about = (name) => reports.filter((report) => report.startsWith(`${name}.ts`)).join("");
  expect(about("right") + about("sum")).toBe("");
  for (const [name, [, , message]] of Object.entries(wrong)) expect(about(name)).toContain(message);
});

test("no name or token breaks out of the module", async () => {
  const nasty = ["`", "${x}", "*/", "</script>", "\u2028", "'", '\\"', "\\\\", "'\\\""];
  const folder = projectWith({
    "*a\n.y": `%start __proto__ constructor\n%%\n__proto__ : constructor[new] ;\nconstructor : ${nasty.map((text) => `"${text}"`).join(" | ")} ;`,
  });
  generate(folder, "*a\n.y", "nasty.ts");
  expect(read(folder, "nasty.ts")).not.toMatch(/<\/script|[^\n -~]/);
  expect(typeErrors(folder, ["nasty.ts"])).toBe("");
  const { entries } = await load(folder, "nasty.ts");
  expect(Object.keys(entries)).toEqual(["__proto__", "constructor"]);
  for (const text of nasty.map((it) => JSON.parse(`"${it}"`))) {
    expect(entries["__proto__"].evaluate(text, {}).value).toBe(text);
  }
});

describe("inline actions", () => {
  const HEAD = '%language "typescript"\n';

  test("reach mid-rule values, inherited values, places and the context", async () => {
    const folder = projectWith({
      "g.y": `${HEAD}%{ type YYContext = string[]; %}
        %token A B
        %type <string> s tail
        %%
        s[out] : A[first] { $<number>$ = $first.length; yy.context.push("mid"); } tail
                   { const $other = "$1"; $out = \`\${$first}\${$2 + 1}\${$tail}\${$other}\${@tail.start}\${@$.end}\`; // @9
                   } ;
        tail : B { $$ = $<string>-1 + $<number>0; } | A { yy.fail("no A here", @1); } ;`,
    });
    generate(folder, "g.y", "g.ts");
    expect(typeErrors(folder, ["g.ts"])).toBe("");
    const { parser, actions } = await load(folder, "g.ts");
    const context = [];
    expect([parser.evaluate("A B", actions, { context }).value, context]).toEqual([
      "A2A1$123",
      ["mid"],
    ]);
    expect(parser.evaluate("A A", actions, { context }).errors).toMatchObject([
      { message: "no A here", column: 3 },
    ]);
  });

  test("are checked against `%type`", () => {
    const folder = projectWith({ "g.y": `${HEAD}%type <number> s\n%%\ns : 'a' { $$ = $1; } ;` });
    generate(folder, "g.y", "g.ts");
    expect(typeErrors(folder, ["g.ts"])).toContain("'string' is not assignable to type 'number'");
  });

  test.each([
    ["s : 'a' { $$ = $2; } ;", "`$2` refers to nothing"],
    ["s : t t { $$ = $t; } ; t : 'a' ;", "`$t` could be several symbols"],
    ["s : 'a' { $$ = $[b]; } ;", "`$[b]` refers to no symbol"],
  ])("are refused with their place, and the old module stays: %s", (rules, message) => {
    const cwd = projectWith({ "g.y": `${HEAD}%%\n${rules}`, "g.ts": "old" });
    const { status, stderr } = coppice(["generate", "g.y", "-o", "g.ts"], { cwd });
    expect([status, read(cwd, "g.ts")]).toEqual([2, "old"]);
    expect(stderr).toContain(message);
    expect(stderr).toContain("g.y:3:16");
  });
});

describe("the command", () => {
  test("writes the same module from anywhere", () => {
    const near = coppice(["generate", "calc.y"], { cwd: join(GRAMMARS, "calculator") });
    expect(near.stdout).toContain('from "coppice/runtime"');
    expect(coppice(["generate", join(GRAMMARS, "calculator/calc.y")]).stdout).toBe(near.stdout);
  });

  test("warns of conflicts, and refuses an unmet %expect or to overwrite its input", () => {
    const rules = "%%\ne : e e | 'a' ;";
    const cwd = projectWith({ "g.y": rules, "strict.y": `%expect 0\n${rules}` });
    expect(coppice(["generate", "g.y"], { cwd }).stderr).toContain("1 shift/reduce");
    expect(coppice(["generate", "strict.y"], { cwd })).toMatchObject({ status: 2, stdout: "" });
    expect(coppice(["generate", "g.y", "-o", "./g.y"], { cwd }).status).toBe(2);
    expect(read(cwd, "g.y")).toBe(rules);
  });

  test("watches a grammar and its imports, through errors", async () => {
    const cwd = projectWith({ "A.rsc": "module A import B; start syntax S = Word;" });
    const child = spawn(process.execPath, [MAIN, "generate", "A.rsc", "-o", "a.ts", "--watch"], {
      cwd,
    });
    const exit = once(child, "exit");
    onTestFinished(async () => void (child.kill(), await exit));
    let stderr = "";
    child.stderr.on("data", (data) => (stderr += data));
    await vi.waitFor(() => expect(stderr).toContain("error:"), 60_000);
    for (const word of ["first", "second"]) {
      writeFileSync(join(cwd, "B.rsc"), `module B syntax Word = "${word}";`);
      await vi.waitFor(() => expect(read(cwd, "a.ts")).toContain(word), 60_000);
    }
  });
});

describe.each([
  [
    "let/let.y",
    'import { calculate } from "./calc.js";',
    'calculate("let x = 6 in x * (x + 1)")',
    "42",
  ],
  [
    "calculator/Calc.rsc",
    'import { brackets } from "coppice/runtime"; import { parser } from "./calc.js";',
    'brackets(parser.parse("x = 1 + 2 * 3;").forest!.tree())',
    "(x = (1 + (2 * 3)) ;)",
  ],
])("a bundle of the generated calculator %s", (grammar, imports, expression, shown) => {
  function bundle(...flags) {
    const folder = projectWith({
      "page.ts": `${imports} document.body.textContent = String(${expression});`,
      "page.html": `<meta http-equiv="Content-Security-Policy" content="script-src file:"><body><script src="page.js"></script>`,
    });
    generate(folder, join(GRAMMARS, grammar), "calc.ts", ...flags);
    buildSync({
      entryPoints: [join(folder, "page.ts")],
      bundle: true,
      minify: true,
      outfile: join(folder, "page.js"),
    });
    return folder;
  }

  test("is under 50 KB minified and gzipped, and under 36 KB without repair", () => {
    const size = (...flags) => gzipSync(read(bundle(...flags), "page.js")).length;
    expect(size()).toBeLessThan(50_000);
    expect(size("--no-repair")).toBeLessThan(36_000);
  });

  test("leaves out the interpreter of flex actions", () => {
    expect(read(bundle(), "page.js")).not.toContain("strncasecmp");
  });

  test.skipIf(!hasBrowser)("runs in a browser that forbids `eval`", async () => {
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(pathToFileURL(join(bundle(), "page.html")).href);
    expect(await page.textContent("body")).toBe(shown);
  });
});

test.each([
  ["tokens that overlap", "syntax B = V; lexical V = [ab]+;"],
  ["a conflict", "syntax B = W;"],
])("a module gives the library's trees in the library's order, with %s", async (_, rules) => {
  const text = `start syntax S = a: A "x" | b: B "x"; syntax A = W; lexical W = [a]+; ${rules}`;
  const folder = projectWith({ "S.rsc": text });
  generate(folder, "S.rsc", "s.ts");
  const labelsBy = (parser) => [...parser.parse("aax").forest.trees()].map(({ label }) => label);
  const wanted = labelsBy(createParser(loadGrammar(join(folder, "S.rsc"))));
  expect(wanted.toSorted()).toEqual(["a", "b"]);
  expect(labelsBy((await load(folder, "s.ts")).parser)).toEqual(wanted);
});

test("a module repairs and completes, unless it was generated without", async () => {
  const folder = projectWith();
  generate(folder, join(GRAMMARS, "calculator/Calc.rsc"), "whole.ts");
  generate(folder, join(GRAMMARS, "calculator/Calc.rsc"), "lean.ts", "--no-repair");
  const [whole, lean] = await Promise.all(
    ["whole.ts", "lean.ts"].map((file) => load(folder, file)),
  );
  expect(whole.parser.ast("a = 1", { repair: true }).errors[0].message).toBe("missing `;`");
  expect(whole.parser.complete("a ", 2).tokens).toEqual([{ name: '"="', text: "=" }]);
  expect(lean.parser.parse("a = 1;").errors).toEqual([]);
  expect(() => lean.parser.parse("a = 1", { repair: true })).toThrow(/--no-repair/);
});
