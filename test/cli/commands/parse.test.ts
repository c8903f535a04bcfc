import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { coppice, folderWith, MAIN, ROOT } from "../../support/command.js";

const SUM = "%token N\n%nonassoc '<'\n%left '+'\n%%\ne: e '<' e | e '+' e | '(' e ')' | N;";
const ANY = "start syntax S = T; lexical T = ![]+ !>> ![];";

function parse(args, files = {}, input: string | Buffer = "") {
  const cwd = folderWith({ "g.y": SUM, "Any.rsc": ANY, ...files });
  const run = coppice(["parse", ...args], { cwd, input });
  const results = () =>
    run.stdout
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
  return { ...run, results };
}
const JSON_FORMAT = ["--format", "json"];

describe("inputs", () => {
  test("are the texts and then the files, with `-` for standard input", () => {
    const run = parse(
      ["g.y", "a b.txt", "-", "-e", "N", ...JSON_FORMAT],
      { "a b.txt": "(N)" },
      "N+N",
    );
    expect(run.results().map(({ input, trees }) => [input, trees[0].end])).toEqual([
      ["input", 1],
      ["a b.txt", 3],
      ["<stdin>", 3],
    ]);
    expect(run.status).toBe(0);
  });

  test("may be empty, or look like an option", () => {
    const run = parse(["Any.rsc", "-e", "-V", "-e", "", ...JSON_FORMAT], {}, "unread");
    expect(run.results().map(({ count }) => count)).toEqual(["1", "0"]);
  });

  test("are decoded on standard input too", () => {
    const run = parse(["Any.rsc", "--format", "brackets"], {}, Buffer.from("\ufeffé", "utf16le"));
    expect(run.stdout).toBe("é\n");
  });

  test.each(["a\n\nb", "a\r\n\r\nb\r\n"])("--lines splits %j", (input) => {
    const results = parse(["Any.rsc", "--lines", ...JSON_FORMAT], {}, input).results();
    expect(results.map(({ input, trees }) => [input, trees[0]?.end])).toEqual([
      ["<stdin>:1", 1],
      ["<stdin>:2", undefined],
      ["<stdin>:3", 1],
    ]);
  });

  test("--lines places errors and ambiguity in the file", () => {
    const { stderr } = parse(["g.y", "a", "--lines", "--semantics", "none"], { a: "N\nN+\nN+N+N" });
    expect(stderr).toContain("--> a:2:3");
    expect(stderr).toContain("--> a:3:1");
    expect(stderr).toContain("at 3:1, e derives");
  });

  test("one that is unreadable or past a limit does not stop the others", () => {
    const args = ["g.y", "none.txt", "long", ".", "a", "--limit", "input=5", ...JSON_FORMAT];
    const run = parse(args, { a: "N", long: "N+N+N+N" });
    expect(run.results().map(({ count, refused }) => refused ?? count)).toEqual([
      "unreadable",
      "limit",
      "unreadable",
      "1",
    ]);
    expect(run.results()[1].errors[0].notes[0]).toContain("--limit input=N");
    expect(run.status).toBe(3);
  });
});

describe("results", () => {
  test("a syntax error has the fields of its place and cause", () => {
    const run = parse(["g.y", "-e", "N+\n)", ...JSON_FORMAT]);
    const message = "unexpected ')'; expected N or '('";
    expect(run.results()[0].errors).toEqual([
      {
        offset: 3,
        end: 4,
        line: 2,
        column: 1,
        found: "')'",
        expected: ["N", "'('"],
        message,
        notes: [],
      },
    ]);
    expect([run.status, run.stderr]).toEqual([1, ""]);
  });

  test("a recovered error gives a tree and status 1", () => {
    const run = parse(["r.y", "-e", "b;", "--format", "brackets"], {
      "r.y": "%% s: 'a' 'b' | error ';';",
    });
    expect([run.status, run.stdout]).toEqual([1, "(error ;)\n"]);
  });

  test("ambiguity fails only with --unique, and left-out trees are mentioned", () => {
    const args = ["g.y", "-e", "N+N+N+N", "--semantics", "none", "--max-trees", "0"];
    const run = parse(args);
    expect([run.status, run.stdout]).toEqual([0, "input: 5 trees\n"]);
    expect(run.stderr).toMatch(/^warning: .* 5 trees[^]*--max-trees/);
    expect(parse([...args, "--unique"]).status).toBe(1);
  });

  test("the count is whole, and the ambiguities are bounded", () => {
    const sum = Array(20).fill("N").join("+");
    const [result] = parse(["g.y", "-e", sum, "--semantics", "none", ...JSON_FORMAT]).results();
    expect(result.count).toBe("1767263190");
    expect([result.trees.length, result.ambiguities.length]).toEqual([10, 100]);
  });

  test("control characters are escaped in text, in JSON and in messages", () => {
    const input = "a\x1b[2J\x9b\u2028b";
    const raw = /[\x1b\x9b\u2028]/; // eslint-disable-line no-control-regex
    for (const args of [["Any.rsc"], ["Any.rsc", ...JSON_FORMAT], ["g.y"], ["g.y", `--${input}`]]) {
      const { stdout, stderr } = parse(args, {}, input);
      expect(stdout + stderr).toContain("\\u001b");
      expect(stdout + stderr).not.toMatch(raw);
    }
  });

  test("depth is no obstacle, and text stays linear in it", () => {
    const depth = 100_000;
    const input = `${"(".repeat(depth)}N${")".repeat(depth)}`;
    const printed = (format) => parse(["g.y", "--format", format], {}, input).stdout;
    expect(printed("brackets") === `${"(( ".repeat(depth)}N${" ))".repeat(depth)}\n`).toBe(true);
    expect(printed("json").split('"symbol"').length - 1).toBe(depth + 1);
    const lines = printed("text").trimEnd().split("\n");
    expect(lines.length).toBe(3 * depth + 1);
    expect(lines.every((line) => line.length < 100)).toBe(true);
  });

  test.skipIf(process.platform === "win32")("a closed pipe ends the run quietly", () => {
    const cwd = folderWith({ "g.y": SUM, a: "N\n".repeat(100_000) });
    const script = '"$0" "$1" parse g.y a --lines | head -n 1';
    const run = spawnSync("sh", ["-c", script, process.execPath, MAIN], { cwd, encoding: "utf8" });
    expect([run.stdout, run.stderr]).toEqual(["a:1: 1 tree\n", ""]);
  });
});

test.each([
  [["a.txt", "g.y"], 2, "`g.y` looks like the grammar: put it first"],
  [["g.y", "N + N"], 2, "put `-e` before it"],
  [["g.y", "-", "-"], 2, "only once"],
  [["g.y", "--max-trees", "many"], 2, "whole number"],
  [[], 2, "coppice parse --help"],
  [["g.y", "-e", "1 + 2"], 1, "written as its name, as in `N`"],
])("%j is shown the way out", (args, status, advice) => {
  const run = parse(args, { "a.txt": "N" });
  expect([run.status, run.stdout]).toEqual([status, ""]);
  expect(run.stderr).toContain(advice);
});

test("--version is the package's", () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(coppice(["--version"]).stdout).toBe(`${version}\n`);
});

test("`--format ast` prints a line for each input, and refuses an ambiguous one", () => {
  const cwd = folderWith({ "sum.y": "%%\ne : e[l] '+' e[r] | 'a' ;" });
  const flags = ["--semantics", "none", "--format", "ast", "-e", "a", "-e", "a+a+a"];
  const { status, stdout, stderr } = coppice(["parse", "sum.y", ...flags], { cwd });
  expect([status, stdout]).toEqual([1, '{"$type":"e","$start":0,"$end":1}\nnull\n']);
  expect(stderr).toContain("error: the input is ambiguous");
});
