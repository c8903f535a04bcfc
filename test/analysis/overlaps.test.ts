import { expect, test } from "vitest";
import { check, readGrammar } from "../../src/index.js";
import { adviseOnAmbiguity } from "../../src/analysis/advice/suggest.js";
import { Clock } from "../../src/analysis/search/clock.js";
import { searchOverlaps } from "../../src/analysis/search/overlaps.js";
import { Search } from "../../src/analysis/search/search.js";
import { Language } from "../../src/analysis/sentences/language.js";
import { Engine } from "../../src/compile/engine.js";
import { describeReport } from "../../src/render/check.js";
import { ambiguityOf, followed, treesBy } from "./advice/support.js";

const SPACE = "layout L = [\\ ]* !>> [\\ ];";
const WORD = "[a-z] !<< [a-z]+ !>> [a-z]";
const language = ({ layout = SPACE, name = WORD, guard = "!>> [a-z]", more = "" }) => ({
  name: "g.rsc",
  text: `${layout}
lexical Name = (${name}) \\ Reserved;
keyword Reserved = "let" | "or" | "true" | "not";
start syntax P = S*;
syntax S = "let" Name "=" E ";";
syntax E = Name | "true" ${guard} ${more} > "-" E > left (E "-" E | E "/" E) > left E "or" !>> [a-z] E;`,
});
const withComment = (comment: string) =>
  `layout L = ([\\ \\n] | C)* !>> [\\ \\n]; lexical C = ${comment};`;

function subjectOf({ text }) {
  const engine = new Engine(readGrammar(text, { name: "g.rsc" }), {});
  return { engine, language: new Language(engine), options: {} };
}

/** By this search alone. In a grammar so small the others would come first. */
function witnessOf(grammar): string | undefined {
  const { engine, language } = subjectOf(grammar);
  const treesOf = treesBy(grammar);
  const search = new Search(language, ({ text }) => (treesOf(text).length > 1 ? "two" : undefined));
  searchOverlaps(search, language, new Clock(Infinity, engine.spec.budget));
  return search.hits.get("two")?.text;
}

test.each([
  ["a name that ends in a keyword", { name: "[a-z] !<< [a-z]+" }, "let a = aor - true ;"],
  [
    "a name that starts with one",
    { name: "[a-z]+ !>> [a-z]", more: '| "not" E' },
    "let a = nota ;",
  ],
  ["two keywords that spell a name", { more: '| "not" E' }, "let a = nottrue ;"],
  ["a constant that runs into an operator", { guard: "" }, "let a = trueor - true ;"],
  ["a comment that runs on", { layout: withComment('"(*" ![]* "*)"') }, "(**) let a = true ; (**)"],
  [
    "a comment that starts with a token",
    { layout: withComment('"//" ![\\n]* $ | "/*" ![*]* "*/"') },
    expect.stringContaining("//*"),
  ],
  ["nothing, where there are boundaries", {}, undefined],
])("the search at overlaps finds %s", (_, parts, witness) => {
  expect(witnessOf(language(parts))).toEqual(witness);
});

test.each([
  ['"(*" ![]* "*)"', '(![*] | "*" !>> ")")*'],
  ['"{" ![]* "}"', "![}]*"],
])("%s is made to stop at its first end", (comment, declaration) => {
  const grammar = language({ layout: withComment(comment) });
  const { witness, tradeoffs } = ambiguityOf(grammar, 2);
  expect(tradeoffs).toMatchObject([{ declaration }]);
  const treesOf = treesBy(followed(grammar, tradeoffs[0]));
  expect(treesOf(witness).length).toBeLessThan(2);
  expect(treesOf(tradeoffs[0].loses)).toEqual([]);
});

test("a bound over sample texts says so, and shows the overlap", () => {
  const text = `${SPACE} lexical N = [a-z]+; lexical K = [0-9]+ | "zzz"; syntax X = N; syntax Y = K;
start syntax S = X Y >> "!" ";" | Y X >> "!" ";" | "(" S ")";`;
  const report = check(readGrammar(text, { name: "g.rsc" }), { bound: 1, only: "ambiguity" });
  expect(report.ambiguity).toMatchObject({ verdict: "bounded", sampled: true });
  expect(describeReport(report)).toMatch(/with the sample texts that were tried\n.*such as `.*zzz/);
});

test("a choice of operators of one rank gets a level as it is written", () => {
  const rules = (a, b, c) =>
    `${SPACE} start syntax E = "1" ${a} product: E ("*" | "/") op E ${b} sum: E ("+" | "-") op E ${c} compare: E ("\\<" | "==") op E;`;
  const grammar = { name: "g.rsc", text: rules("|", "|", "|") };
  const [first] = ambiguityOf(grammar).suggestions;
  expect(followed(grammar, first).text).toBe(rules("> left", "> left", "> left"));
});

test("a choice of operators of two ranks is still split", () => {
  const text = `${SPACE} start syntax E = "1" | E ("*" | "+") E;`;
  expect(ambiguityOf({ name: "g.rsc", text }).suggestions[0].advice).toContain("once for each");
});

test("all the keywords that a name can spell are reserved at once", () => {
  const text = `${SPACE} lexical N = ${WORD}; start syntax E = N | "true" | "false" | "NIL" | "if" "[" E "]";`;
  const { suggestions } = ambiguityOf({ name: "g.rsc", text });
  expect(suggestions[0].declaration.match(/"\w+"/g).sort()).toEqual(['"false"', '"if"', '"true"']);
});

test("a note says that there was no time for advice", () => {
  const subject = subjectOf({ text: `${SPACE} start syntax E = "1" | E "+" E;` });
  const notesBy = (deadline) =>
    adviseOnAmbiguity("1+1+1", subject, new Clock(deadline, subject.engine.spec.budget)).notes;
  expect(notesBy(0)).toEqual([expect.stringContaining("the time ran out")]);
  expect(notesBy(Infinity)).toEqual([]);
});
