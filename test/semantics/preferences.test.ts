import { expect, test } from "vitest";
import { Engine } from "../../src/compile/engine.js";
import { createParser, readGrammar } from "../../src/index.js";
import { siftingDot } from "../../src/render/pictures/forest.js";
import { coppice, folderWith } from "../support/command.js";

const SETTING = `%glr-parser %%
line: setting %dprec 2 | value %dprec 1;
setting: 'k' '=' value;
value: 'n' | 'k' '=' value;`;

test.each(["table", "forest"])("@prefer and @avoid rank only under greedy, via %s", (via) => {
  const grammar = readGrammar(`
    start syntax S = @avoid low: A | plain: B | @prefer high: C;
    syntax A = "a" | "b" | "c"; syntax B = "b" | "c"; syntax C = "c";`);
  const labels = (semantics) =>
    ["a", "b", "c"].map((text) => {
      const { forest } = createParser(grammar, { semantics, via }).parse(text);
      return [...forest!.trees()]
        .map(({ label }) => label)
        .sort()
        .join();
    });
  expect(labels("greedy")).toEqual(["low", "plain", "high"]);
  expect(labels("priority")).toEqual(["low", "low,plain", "high,low,plain"]);
});

test("a cycle cannot outrank the only way out of it", () => {
  const count = (rules) =>
    createParser(readGrammar(`%glr-parser %% ${rules}`))
      .parse("a")
      .forest!.count();
  expect(count("s: s %dprec 2 | 'a' %dprec 1;")).toBe("infinite");
  expect(count("s: s %dprec 1 | 'a' %dprec 2;")).toBe(1n);
});

test("the picture of what was removed names the preference", () => {
  expect(siftingDot(new Engine(readGrammar(SETTING)).parseByForest("k = n"))).toContain("%dprec 2");
});

test("compare names it too, and parse does not warn of what %merge keeps", () => {
  const merging = SETTING.replaceAll(/%dprec \d/g, "%merge <f>");
  const cwd = folderWith({
    "ranked.y": SETTING,
    "merging.y": merging,
    "half.y": merging.replace("<f>", "<g>"),
  });
  const compared = coppice(["compare", "ranked.y", "--semantics", "none,precedence"], { cwd });
  expect(compared.stdout).toContain("%dprec 2");
  expect(coppice(["parse", "merging.y", "-e", "k = n"], { cwd }).stderr).toBe("");
  expect(coppice(["parse", "half.y", "-e", "k = n"], { cwd }).stderr).toContain("ambiguous");
});
