/** Colours the editors. Grammars and lexers go by looks alone, and the input by its own parser. */

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { StringStream } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import { language } from "../../codemirror/index.js";
import type { Dialect } from "../../grammar/grammar.js";
import { loadTables } from "../../runtime/parser.js";
import { lexerPart, programPart, fullGlrPart, scannerlessPart } from "../../runtime/parts.js";
import type { InputTables } from "../messages.js";

export type Notation = Dialect | "flex";

type Rule = readonly [pattern: RegExp, style: string | null];

const STRING: Rule = [/^"(?:[^"\\]|\\.)*"/, "string"];
const CHARACTERS: Rule = [/^'(?:[^'\\]|\\.)+'/, "string"];
const CLASS: Rule = [/^\[(?:[^\]\\]|\\.)*\]/, "regexp"];
const DIRECTIVE: Rule = [/^%(?:[%{}]|[\w-]+)/, "keyword"];
const DEFINED: Rule = [/^[A-Za-z_][\w.']*(?=(?:\([^)]*\))?\s*:)/, "labelName"];
const NAME: Rule = [/^\w+/, null];
const BAR: Rule = [/^[|:;]/, "operator"];
const RASCAL_KEYWORD =
  /^(?:module|import|extend|start|syntax|lexical|layout|keyword|left|right|non-assoc|assoc|bracket)\b(?!\s*:)/;

const RULES: Record<Notation, readonly Rule[]> = {
  yacc: [[/^\/\/.*/, "comment"], DIRECTIVE, STRING, CHARACTERS, DEFINED, NAME, BAR],
  happy: [[/^--.*/, "comment"], DIRECTIVE, STRING, CHARACTERS, DEFINED, NAME, BAR],
  flex: [DIRECTIVE, [/^\\./, "regexp"], STRING, CLASS, [/^(?:return|BEGIN)\b/, "keyword"], NAME],
  rascal: [
    [/^\/\/.*/, "comment"],
    [RASCAL_KEYWORD, "keyword"],
    [/^\\?\w+(?=\s*:(?!:))/, "labelName"],
    [/^(?:!?>>|!?<<|[|>=;\\])/, "operator"],
    STRING,
    CHARACTERS,
    CLASS,
    NAME,
  ],
};

const STYLE = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.comment, class: "hl-comment" },
    { tag: [tags.keyword, tags.operator], class: "hl-keyword" },
    { tag: [tags.string, tags.regexp], class: "hl-string" },
    { tag: [tags.labelName, tags.literal, tags.typeName], class: "hl-name" },
  ]),
);

export function highlighting(notation: Notation): Extension {
  const [open, close] = notation === "happy" ? ["{-", "-}"] : ["/*", "*/"];
  const token = (stream: StringStream, state: { inComment: boolean }): string | null => {
    if (state.inComment || stream.match(open)) {
      state.inComment = !(stream.skipTo(close) && stream.match(close));
      if (state.inComment) stream.skipToEnd();
      return "comment";
    }
    const rule = RULES[notation].find(([pattern]) => stream.match(pattern));
    if (!rule) stream.next();
    return rule?.[1] ?? null;
  };
  return [StreamLanguage.define({ startState: () => ({ inComment: false }), token }), STYLE];
}

/** This parser runs on the page's own thread, so it must give up before it can freeze the page. */
const INPUT_LIMITS = { input: 100_000, work: 200_000, memory: 64 };

const PARTS = { lexer: lexerPart, programs: programPart, scannerless: scannerlessPart };

export function inputLanguage({ stored, scanning, start }: InputTables): Extension {
  const parser = loadTables(stored, PARTS[scanning], fullGlrPart)(start);
  return [language(parser, { delay: 100, limits: INPUT_LIMITS }), STYLE];
}
