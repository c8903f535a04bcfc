import { describe, expect, test } from "vitest";
import { forestDot, siftingDot } from "../../../src/render/pictures/forest.js";
import { treeDot } from "../../../src/render/pictures/tree.js";
import { edgeCount, engineOf, layout, linesOf, nodesOf, withRole } from "./support.js";

const SUMS = "%left '+'\n%left '*'\n%%\ne : e '+' e | e '*' e | '(' e ')' | 'a' | 'b' | 'c' ;";
const draw = (engine, text) => layout(forestDot(engine.parseByTable(text).forest));
const drawSifted = (engine, text) => layout(siftingDot(engine.parseByForest(text))!);
const spans = (nodes) => nodes.map(({ span }) => span).sort();
const leftToRight = (nodes) => nodes.toSorted((a, b) => a.x - b.x).map(({ lines }) => lines[0]);

describe("a forest", () => {
  test("has its choice points marked, and its tokens once each in the order of the input", () => {
    const svg = draw(engineOf(SUMS, "none"), "a+b*c+a");
    expect(spans(withRole(svg, "choice"))).toEqual(["0-5", "0-7", "2-7"]);
    expect(withRole(svg, "alternative")).toHaveLength(2 + 3 + 2);
    expect(leftToRight(withRole(svg, "token")).join("")).toBe("a+b*c+a");
    expect(svg).not.toContain("Too large");
  });

  test("with one tree is drawn as that tree", () => {
    const { forest } = engineOf(SUMS).parseByTable("(a+b)*c");
    expect(forestDot(forest!)).toBe(treeDot(forest!.tree(), "(a+b)*c"));
  });

  test("may have cycles and empty nodes", () => {
    const svg = draw(engineOf("%%\ne : e | o 'a' ;\no : %empty ;", "none"), "a");
    expect(withRole(svg, "choice")).toHaveLength(1);
    expect(nodesOf(svg).map(({ lines }) => lines)).toContainEqual(["o", "empty"]);
  });

  test.each([
    '"];}',
    "</script>",
    "</td><td>&lt;&#65;",
    "\\N\\G\\l\\\\",
    "]]><!-- `${x}` */",
    "__proto__",
    "é漢😀",
  ])("shows the token %s as it is", (text) => {
    const svg = draw(engineOf("%token T\n%%\ns : T ;", "yacc", "%%\n.+ return T;"), text);
    expect(nodesOf(svg).map(({ lines }) => lines)).toEqual([["s"], [text, "T"]]);
  });

  test("spells out the characters that XML or a terminal cannot take", () => {
    const engine = engineOf("%token T\n%%\ns : T ;", "yacc", "%%\n(.|\\n)+ return T;");
    const [token] = withRole(draw(engine, "\0\x1b\n\u2028\uffff\ud800"), "token");
    expect(token.lines[0]).toBe("\\u0000\\u001b\\n\\u2028\\uffff\\ud800");
  });
});

describe("what was removed", () => {
  test.each(["yacc", "priority", "deep", "greedy"])(
    "under %s is grey, with its declaration",
    (semantics) => {
      const removed = withRole(drawSifted(engineOf(SUMS, semantics), "a+b*c"), "removed");
      expect(spans(removed)).toEqual(["0-3", "0-5"]);
      expect(removed.find(({ span }) => span === "0-3")!.lines).toEqual([
        "e",
        "`*` binds tighter than `+`",
        "line 2: %left '*'",
      ]);
    },
  );

  test("by the rule of tails is told of the node that had a place", () => {
    const engine = engineOf("%%\ne : 'a' | 'i' e | 'i' e 'e' e ;", "greedy");
    const removed = withRole(drawSifted(engine, "iiaea"), "removed");
    expect(removed.find(({ span }) => span === "1-3")!.lines).toContain(
      "`'e' e` belongs to the innermost `e: 'i' e`",
    );
  });

  test("is everything, where no tree is left", () => {
    const svg = drawSifted(engineOf("%nonassoc '<'\n%%\ne : e '<' e | 'a' ;"), "a<a<a");
    expect(withRole(svg, "symbol")).toEqual([]);
    expect(linesOf(svg)).toContain("line 1: %nonassoc '<'");
  });

  test("is told of a list, if it was in the list's spine", () => {
    const engine = engineOf('start syntax S = E!b+; syntax E = a: "x" | b: "x" "x";');
    const svg = drawSifted(engine, "xx");
    expect(withRole(svg, "removed").length).toBeGreaterThan(0);
    expect(linesOf(svg)).toContain("`b` is excepted here");
  });

  const texts = ["a+b+c", "a*b+c*a", "a+b*c+a", "a+(b+c*a)*b"];
  test.each(["precedence", "happy", "priority"].flatMap((it) => texts.map((text) => [it, text])))(
    "under %s leaves of %s just the nodes of its tree",
    (semantics, text) => {
      const engine = engineOf(SUMS, semantics);
      const svg = drawSifted(engine, text);
      expect(spans(withRole(svg, "symbol"))).toEqual(spans(withRole(draw(engine, text), "symbol")));
      expect(linesOf(svg).some((line) => line.includes("%left"))).toBe(true);
    },
  );
});

describe("what is too large", () => {
  test("is cut down to its ambiguous parts, with the rest folded", () => {
    const engine = engineOf(
      `${SUMS}\ns : %empty | s e ';' ;`.replace("%%", "%start s\n%%"),
      "none",
    );
    const svg = draw(engine, `${"a;".repeat(5000)}(a+b)*c+a;${"b;".repeat(5000)}`);
    expect(linesOf(svg)[0]).toMatch(/cut down to its ambiguous parts/);
    expect(spans(withRole(svg, "choice"))).toEqual(["10000-10009"]);
    expect(leftToRight(withRole(svg, "folded"))).toEqual(["(a+b)", "c", "a"]);
  });

  test("says how many choice points it leaves out", () => {
    const svg = draw(engineOf(SUMS, "none"), `a${"+a".repeat(60)}`);
    const shown = withRole(svg, "choice").length;
    expect(linesOf(svg)[0]).toContain(`${shown} of its 1,770 choice points`);
    expect(shown).toBeGreaterThan(0);
    expect(edgeCount(svg)).toBeLessThan(200);
  });

  test("keeps the place where the alternatives of a long list differ", () => {
    const engine = engineOf('start syntax S = A*; syntax A = "a" | "b" | "b" "b";');
    const svg = draw(engine, `${"a".repeat(3000)}bb${"a".repeat(3000)}`);
    expect(spans(nodesOf(svg))).toEqual(expect.arrayContaining(["3000-3002", "3000-3001"]));
    expect(withRole(svg, "gap")).toHaveLength(2);
    expect(linesOf(svg)[0]).toMatch(/Too large/);
  });

  test("shows a few of exponentially many alternatives", () => {
    const svg = draw(engineOf('start syntax S = A*; syntax A = "a" | "a" "a";'), "a".repeat(200));
    expect(withRole(svg, "choice")[0].lines).toEqual(["A*", "8 or more ways"]);
  });

  test("may be 1,000,000 deep", () => {
    const text = `${"-".repeat(1e6)}a`;
    const { forest } = engineOf("%%\ne : '-' e | 'a' ;").parseByTable(text);
    const dot = forestDot(forest!);
    expect(linesOf(layout(dot))[0]).toMatch(/the top of the tree/);
    expect(treeDot(forest!.tree(), text)).toBe(dot);
  });

  test("shows what was removed, however deep that lies", () => {
    const text = `${"(".repeat(30_000)}a+b+c${")".repeat(30_000)}`;
    const svg = drawSifted(engineOf(SUMS, "priority"), text);
    expect(leftToRight(withRole(svg, "token"))).toEqual(["+", "+"]);
    expect(linesOf(svg)).toContain("line 1: %left '+'");
  });
});
