import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build, createServer } from "vite";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import coppice from "../../src/vite/index.js";
import { writeFiles } from "../support/command.js";
import { projectWith } from "../support/project.js";

const FILES = {
  "A.rsc": "module A\nimport B;\nstart syntax S = Word;",
  "B.rsc": 'module B\nsyntax Word = "first";',
  "g.y": "%token W\n%%\ns : W ;",
  "g.l": "%%\nfirst return W;",
};

/** A dev server that listens on no port. */
async function serve(files, options?) {
  const root = projectWith(files);
  const server = await createServer({
    root,
    configFile: false,
    logLevel: "silent",
    plugins: [coppice(options)],
    server: { middlewareMode: true, ws: false },
  });
  onTestFinished(() => server.close());
  const load = (name) => server.ssrLoadModule(`/${name}`);
  const accepts = async (name, text) => (await load(name)).parser.parse(text).errors.length === 0;
  /** Saves again and again, since nothing tells when the watcher has begun to watch. */
  const afterSaving = (changed, check) =>
    vi.waitFor(() => (writeFiles(root, changed), check()), { timeout: 60_000, interval: 150 });
  return { root, server, load, accepts, afterSaving };
}

describe("the dev server", () => {
  test.each([
    ["A.rsc", "B.rsc"],
    ["g.y", "g.l"],
  ])("gives %s as a module, and again when %s changes", async (grammar, other) => {
    const { accepts, afterSaving } = await serve(FILES);
    expect([await accepts(grammar, "first"), await accepts(grammar, "second")]).toEqual([
      true,
      false,
    ]);
    await afterSaving({ [other]: FILES[other].replace("first", "second") }, async () =>
      expect(await accepts(grammar, "second")).toBe(true),
    );
  });

  test("notices a flex file that was not there", async () => {
    const { accepts, afterSaving } = await serve({ "g.y": FILES["g.y"] });
    expect(await accepts("g.y", "first")).toBe(false);
    await afterSaving({ "g.l": FILES["g.l"] }, async () =>
      expect(await accepts("g.y", "first")).toBe(true),
    );
  });

  test("places an error in the file that has it, and recovers", async () => {
    const broken = { ...FILES, "B.rsc": "module B\nsyntax Word = Nothing;" };
    const { root, load, accepts, afterSaving } = await serve(broken);
    await expect(load("A.rsc")).rejects.toMatchObject({
      message: expect.stringMatching(/B\.rsc:2:15: .*Nothing/),
      loc: { file: join(root, "B.rsc"), line: 2, column: 15 },
      frame: "2 | syntax Word = Nothing;\n  |               ^^^^^^^",
    });
    await afterSaving({ "B.rsc": FILES["B.rsc"] }, async () =>
      expect(await accepts("A.rsc", "first")).toBe(true),
    );
  });

  test("reloads a page that never loaded, once its grammar is mended", async () => {
    const { server, afterSaving } = await serve({ "A.rsc": FILES["A.rsc"] });
    const { client } = server.environments;
    const send = vi.spyOn(client.hot, "send");
    await client.moduleGraph.ensureEntryFromUrl("/A.rsc", false);
    await expect(client.transformRequest("/A.rsc")).rejects.toThrow("`Word` is not defined");
    await afterSaving({ "B.rsc": FILES["B.rsc"] }, () =>
      expect(send).toHaveBeenCalledWith({ type: "full-reload" }),
    );
  });

  test("takes options for each grammar, and leaves `?raw` to Vite", async () => {
    const files = {
      "sum.y": "%%\ne : e W e | 'a' ;\n%token W;",
      "lexers/sum.l": "%%\n\\+ return W;\na return 'a';",
    };
    const { root, load } = await serve(files, (file) =>
      file.endsWith("sum.y") ? { semantics: "none", lex: "lexers/sum.l", declarations: false } : {},
    );
    expect((await load("sum.y")).parser.parse("a+a+a").forest.count()).toBe(2n);
    expect((await load("sum.y?raw")).default).toBe(files["sum.y"]);
    expect(existsSync(join(root, "sum.y.d.ts"))).toBe(false);
  });

  test("keeps declarations beside a grammar, but not in place of someone's own", async () => {
    const { root, load } = await serve({ ...FILES, "g.y.d.ts": "// mine" });
    await Promise.all([load("A.rsc"), load("g.y")]);
    expect(readFileSync(join(root, "A.rsc.d.ts"), "utf8")).toContain("declare const parser");
    expect(readFileSync(join(root, "g.y.d.ts"), "utf8")).toBe("// mine");
  });

  test("lets inline actions import the project's TypeScript", async () => {
    const { load } = await serve({
      "twice.ts": "export const twice = (text: string) => text + text;",
      "g.y": `%language "typescript"\n%{ import { twice } from "./twice.js"; %}\n%%\ns : 'a' { $$ = twice($1); } ;`,
    });
    const { parser, actions } = await load("g.y");
    expect(parser.evaluate("a", actions).value).toBe("aa");
  });
});

test("a build shows a grammar's warnings, and stops at its errors", async () => {
  const root = projectWith({ "g.y": "%%\ne : e e | 'a' ;", "bad.y": "%%\ns : nothing ;" });
  const warnings: string[] = [];
  const bundle = (name) =>
    build({
      root,
      configFile: false,
      logLevel: "silent",
      plugins: [coppice()],
      build: {
        write: false,
        ssr: name,
        rollupOptions: { external: "coppice/runtime", onwarn: (it) => warnings.push(it.message) },
      },
    });
  await bundle("g.y");
  expect(warnings).toEqual([
    expect.stringMatching(/1 shift\/reduce[^]*g\.y:2:1/),
    expect.stringContaining("is ambiguous"),
  ]);
  await expect(bundle("bad.y")).rejects.toThrow(/bad\.y:2:5: .*nothing/);
});
