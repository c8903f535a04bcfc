import { describe, expect, test } from "vitest";
import { deletionsOf } from "../../../src/analysis/deletions.js";
import { automatonDot } from "../../../src/render/pictures/automaton.js";
import { orderDot } from "../../../src/render/pictures/priorities.js";
import { edgeCount, engineOf, layout, linesOf, nodesOf, withRole } from "./support.js";

const automaton = (engine) => layout(automatonDot(engine.table, deletionsOf(engine)));
const order = (grammar) => layout(orderDot(engineOf(grammar).spec.order));
const numbers = (count) => Array.from({ length: count }, (_, i) => i);

describe("the automaton", () => {
  test("has every state and transition", () => {
    const svg = automaton(engineOf("%%\ns : 'a' s | 'b' ;"));
    expect(
      nodesOf(svg)
        .map(({ lines }) => lines[0])
        .sort(),
    ).toEqual(numbers(6).map((i) => `State ${i}`));
    // Three from the start, three after `a`, and the end of input.
    expect(edgeCount(svg)).toBe(7);
  });

  test("marks conflicts, and gives each deleted action its declaration", () => {
    const svg = automaton(engineOf("%left '+'\n%%\ne : e '+' e | '-' e | 'a' ;"));
    expect(withRole(svg, "conflict").map(({ lines }) => lines)).toEqual([
      expect.arrayContaining(["e: '-' e •", "shift/reduce conflict on '+'"]),
    ]);
    expect(linesOf(svg)).toContain("deleted: shift on '+' (line 1: %left '+')");
  });

  test("when large, is cut down to its conflicts and the ways to them", () => {
    const words = numbers(500).map((i) => `"w${i}"`);
    const svg = automaton(engineOf(`%%\ns : ${words.join("|")} | '(' e ;\ne : e e | 'a' ;`));
    expect(linesOf(svg)[0]).toMatch(/Too large to draw whole: 4 of 507 states/);
    expect(withRole(svg, "conflict")).toHaveLength(1);
  });
});

describe("the priority order", () => {
  test("has a box for each level, the tightest on top", () => {
    const svg = order("%left '+' '-'\n%right '^'\n%%\ne : e '+' e | e '-' e | e '^' e | 'a' ;");
    expect(
      nodesOf(svg)
        .sort((a, b) => a.y - b.y)
        .map(({ lines }) => lines),
    ).toEqual([
      ["right", "e: e '^' e"],
      ["left", "e: e '+' e", "e: e '-' e"],
    ]);
    expect(edgeCount(svg)).toBe(1);
  });

  test("keeps apart productions that no group joins", () => {
    expect(nodesOf(order('syntax E = left E "+" E | left E "-" E | "a";'))).toHaveLength(2);
  });

  test("marks a contradiction", () => {
    const svg = order('syntax E = "a" | E "*" E > E "+" E; syntax E = E "+" E > E "*" E;');
    expect(svg.split('class="edge cycle"')).toHaveLength(3);
  });

  test("says when there is none, and when it is cut down", () => {
    expect(linesOf(order("%%\ns : 'a' ;"))).toEqual(["The grammar declares no priorities."]);
    const svg = order(
      `syntax E = "a" > ${numbers(200)
        .map((i) => `E "o${i}" E`)
        .join(" > ")};`,
    );
    expect(linesOf(svg)[1]).toContain("80 of 201 levels");
  });
});
