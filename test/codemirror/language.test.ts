import { CompletionContext } from "@codemirror/autocomplete";
import { ensureSyntaxTree, foldable } from "@codemirror/language";
import { EditorState } from "@codemirror/state";
import { classHighlighter, highlightTree, tags } from "@lezer/highlight";
import { expect, test } from "vitest";
import { language } from "../../src/codemirror/index.js";
import { parserOf } from "../forest/support.js";

const parser = parserOf(String.raw`
  layout L = ([\ \n] | Comment)* !>> [\ \n] !>> "/*";
  lexical Comment = "/*" (![*] | [*] !>> [/])* "*/";
  lexical Name = ([a-z] !<< [a-z]+ !>> [a-z]) \ "let" \ "do" \ "end";
  lexical Type = @category="Type" [A-Z][a-z]* !>> [a-z];
  lexical Number = [0-9]+ !>> [0-9];
  lexical Text = [\"] (![\"\<] | ("\<" Value "\>"))* [\"];
  start syntax Program = Statement*;
  syntax Statement = let: "let" Name ":" Type "=" Value ";" | block: "do" Statement* "end";
  syntax Value = Name | Number | Text | list: "[" {Value ","}* "]" | @category="comment" off: "#" Value;`);

const stateOf = (doc, options = {}, of = parser) =>
  EditorState.create({ doc, extensions: language(of, options) });

function colours(state) {
  const found = [];
  highlightTree(
    ensureSyntaxTree(state, state.doc.length, 60_000),
    classHighlighter,
    (from, to, name) => found.push(`${state.sliceDoc(from, to)} ${name.replaceAll("tok-", "")}`),
  );
  return found.filter((it) => !/punctuation|operator/.test(it));
}

test("colours come from the grammar and its categories, in broken text too", () => {
  expect(colours(stateOf('let a: Int = 12 /* c */ let b: = ["x<3>y", # 4];'))).toEqual([
    "let keyword",
    "a variableName",
    "Int typeName",
    "12 number",
    "/* c */ comment",
    "let keyword",
    "b variableName",
    '"x< string',
    "3 number",
    '>y" string',
    "# comment",
    "4 comment",
  ]);
});

test("a flex file's keywords are told from its names", () => {
  const lex = "%%\nif return IF;\n[a-z]+ return ID;\n[0-9]+ return N;\n#.* ;\n[ ] ;";
  const state = stateOf("if a 1 # b", {}, parserOf("%token IF ID N\n%%\ns : IF ID N ;", {}, lex));
  expect(colours(state)).toEqual(["if keyword", "a variableName", "1 number", "# b comment"]);
});

test("colours can be overridden by name, text and label", () => {
  const highlight = { Name: tags.propertyName, let: null, Type: "className", list: "string" };
  expect(colours(stateOf("let a: T = [1];", { highlight }))).toEqual([
    "a propertyName",
    "T className",
    "[ string",
    "1 string",
    "] string",
  ]);
  expect(() => stateOf("", { highlight: { Name: "mauve" } })).toThrow(/no known tag for `Name`/);
  expect(() => language({})).toThrow(/needs a parser/);
});

test("brackets, keywords and comments fold", () => {
  const state = stateOf("do\n  let a: T = [\n    1\n  ]; /* b\n  c */\nend\nlet d: T = 1;");
  const folded = (number) => {
    const { from, to } = state.doc.line(number);
    const fold = foldable(state, from, to);
    return fold && state.sliceDoc(fold.from, fold.to).replace(/\s+/g, " ");
  };
  expect([1, 2, 3, 4, 7].map(folded)).toEqual([
    " let a: T = [ 1 ]; /* b c */ ",
    " 1 ",
    null,
    " c */",
    null,
  ]);
});

test("completion offers literals and the document's names", () => {
  const offered = (doc, explicit = true) => {
    const state = stateOf(doc);
    const [source] = state.languageDataAt("autocomplete", doc.length);
    const result = source(new CompletionContext(state, doc.length, explicit));
    return result && [result.from, ...result.options.map(({ label }) => label).sort()];
  };
  expect(offered("let width: T = ; let b: T = wi")).toEqual([28, "#", "[", "b", "width"]);
  expect(offered("do ")).toEqual([3, "do", "end", "let"]);
  expect(offered("do ", false)).toBeNull();
});
