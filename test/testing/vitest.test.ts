import { expect, test } from "vitest";
import { createParser, readGrammar } from "../../src/index.js";
import "../../src/testing/vitest.js";

const read = (text) => readGrammar(text, { dialect: "yacc", name: "g.y" });
const calc = read("%nonassoc '<'\n%right '~'\n%left '*'\n%%\ne: 'a' | e '<' e | e '*' e | '~' e;");
const lossy = read("%%\ns: x 'b' | 'a' 'b' 'c';\nx: 'a';");
const forking = createParser(calc, { semantics: "none" });

test("toParseAs wants one tree, with those brackets", () => {
  expect(calc).toParseAs("a * a * a", "((a * a) * a)");
  expect(calc).not.toParseAs("a * a * a", "(a * (a * a))");
  expect(() => expect(calc).toParseAs("a * a", "a")).toThrow("it has 1 tree:\n  (a * a)");
  expect(() => expect(forking).toParseAs("a * a * a", "((a * a) * a)")).toThrow("it has 2 trees");
  expect(() => expect(calc).toParseAs("a *", "a")).toThrow("--> input:1:4");
  expect(() => expect(calc).not.toParseAs("a", "a")).toThrow("expected `a` not to parse as a");
});

test("toBeAmbiguousOn wants several trees, and all of those that it is given", () => {
  const trees = ["(a * (a * a))", "((a * a) * a)"];
  expect(forking).toBeAmbiguousOn("a * a * a");
  expect(forking).toBeAmbiguousOn("a * a * a", trees);
  expect(forking).not.toBeAmbiguousOn("a * a * a", trees.slice(1));
  expect(calc).not.toBeAmbiguousOn("a * a * a");
});

test("toReject wants a syntax error, also one that is recovered from", () => {
  expect(calc).toReject("a < a < a", 6);
  expect(calc).not.toReject("a < a < a", 2);
  expect(read("%%\ns: 'a' | error;")).toReject("b");
  expect(() => expect(calc).not.toReject("a < a < a")).toThrow("`<` is non-associative");
});

test("toLoseNoSentence shows the sentence and its cause", () => {
  expect(calc).toLoseNoSentence({ proved: true });
  expect(lossy).toLoseNoSentence({ semantics: "precedence" });
  expect(() => expect(lossy).toLoseNoSentence()).toThrow(/\| a b\n[^]*resolved by shifting/);
});

test("a search passes only as far as it was asked to reach", () => {
  const repeated = read("%%\ns: x | s 'a' x | s 'b' 'c' x;\nx: 'x' | 'x';");
  expect(repeated).toLoseNoSentence({ bound: 9 });
  expect(() => expect(repeated).toLoseNoSentence({ proved: true })).toThrow(
    "a proof was asked for",
  );
  const beyond = { bound: 99, limits: { memory: 1 } };
  expect(() => expect(repeated).toLoseNoSentence(beyond)).toThrow("a bound of 99 was asked for");
});

test("toAgreeUnder searches, or takes inputs", () => {
  expect(calc).toAgreeUnder("yacc", "deep");
  expect(() => expect(calc).toAgreeUnder("yacc", "priority")).toThrow("| a * ~ a * a");
  expect(calc).toAgreeUnder("yacc", "priority", { inputs: ["a * a", "a a"] });
  const inputs = ["a * ~ a * a"];
  expect(() => expect(calc).toAgreeUnder("yacc", "priority", { inputs })).toThrow("≠");
});

test("a wrong subject is an error, under `not` too", () => {
  expect(() => expect("a").not.toReject("a")).toThrow("needs a parser or a grammar");
  expect(() => expect(forking).not.toLoseNoSentence()).toThrow("needs a grammar");
});
