import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { findTool } from "../../support/tools.js";
import { infoOf, read, rulesIn, rulesOf } from "./support.js";

const happy = findTool("happy");

describe.skipIf(!happy)("against Happy", { timeout: 60_000 }, () => {
  it("numbers the instances of parameterised rules alike", () => {
    /** A template uses only those after it, so that expansion ends. */
    const templates = ["m(x)", "Z(x,y)", "m_(x)", "b(y,x)"];
    const term = (from, leaves, depth) => {
      const uses = templates.slice(depth === 0 ? Infinity : from).map((head) => {
        const args = head.split(",").map(() => term(from, leaves, depth - 1));
        return fc.tuple(...args).map((all) => `${head.split("(")[0]}(${all.join()})`);
      });
      return fc.oneof(fc.constantFrom(...leaves), ...uses);
    };
    const rule = (head, from, parameters) => {
      const terms = fc.array(term(from, ["a", "'😀'", "'ｚ'", "S", ...parameters], 2), {
        maxLength: 2,
      });
      const alternatives = fc.array(terms, { minLength: 1, maxLength: 2 });
      return alternatives.map(
        (all) => `${head} : ${all.map((t) => `${t.join(" ")} {}`).join("|")}`,
      );
    };
    const rules = fc.tuple(
      rule("S", 0, []),
      ...templates.map((head, i) => rule(head, i + 1, head.match(/[xy]/g))),
      rule("T", 0, []),
    );
    const property = fc.property(rules, (all) => {
      const text = `%tokentype {T} %token a {A} '😀' {B} 'ｚ' {C}\n%%\n${all.join("\n")}`;
      expect(rulesOf(read(text))).toEqual(rulesIn(infoOf(happy!, text)!));
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it.each([
    ["low high", ""],
    ["high low", ""],
    ["high none", ""],
    ["high N", ""],
    ["high error", ""],
    ["low error", ""],
    ["error", ""],
    ["twice", ""],
    ["low", "%prec high"],
    ["high", "%prec LOW"],
    ["low", "%prec error"],
  ])("gives `%s %s` the same precedence", (rhs, prec) => {
    const text = `%tokentype {T} %token low {L} mid {M} high {H} none {N} twice {T}
      %left low LOW twice %left mid %left high error twice N
      %% S : A mid {} | ${rhs} mid mid {}  A : ${rhs} ${prec} {}  N : none {}`;
    const info = infoOf(happy!, text)!;
    const contested = info.split(/^State/m).find((state) => state.includes(". mid mid"))!;
    const reduces = /^\tmid +reduce/m.test(contested);
    const theirs = info.includes("shift/reduce conflict") ? undefined : reduces ? 3 : 1;
    expect(read(text).productions[2].precedence?.level).toBe(theirs);
  });

  it("ends code where Happy does", () => {
    const piece = fc.constantFrom(..."{}'\"\\ é", "x'", "'}'", '"}"', "--", "{-", "-}");
    const property = fc.property(fc.array(piece, { maxLength: 5 }), (pieces) => {
      const text = `%tokentype {T} %token a {A}\n%%\nS : a { ${pieces.join("")} }\n  | {}\n`;
      const info = infoOf(happy!, text);
      if (info) expect(rulesOf(read(text))).toEqual(rulesIn(info));
      else expect(() => read(text)).toThrow(/^error/);
    });
    fc.assert(property, { seed: 1, numRuns: 120 });
  });
});
