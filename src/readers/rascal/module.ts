/** Reads the top level of a module: its header, imports and syntax definitions. */

import { quoted } from "../../text/excerpt.js";
import type { Source } from "../../text/source.js";
import type { ReadContext } from "../context.js";
import { Cursor } from "./cursor.js";
import { parseDefinition } from "./definition.js";
import { readLexemes, reportStray, skipTag, unescaped } from "./lexemes.js";
import { skipDeclaration } from "./skip.js";
import type { Definition, Import, Module, SortKind } from "./syntax.js";

const SORT_KINDS: readonly SortKind[] = ["syntax", "lexical", "keyword", "layout"];
const WORD = /[a-z]+\b/y;
const NAME = /\\[A-Za-z_][\w-]*|[A-Za-z_]\w*/y;
const DECLARATION = /[A-Za-z_\\&({[]/y;

export function parseModule(source: Source, context: ReadContext): Module {
  context.budget.check("grammar", source.text.length, "characters in a grammar", source.span(0));
  const cursor = new Cursor(source, context);
  const imports: Import[] = [];
  const definitions: Definition[] = [];
  const name = skipToItem(cursor) && takeWord(cursor, "module") ? readHeader(cursor) : undefined;
  while (skipToItem(cursor)) {
    context.budget.poll();
    const kind = (["import", "extend"] as const).find((word) => takeWord(cursor, word));
    if (kind) imports.push(...readImport(cursor, kind));
    else definitions.push(...readDeclaration(cursor));
  }
  return { name, imports, definitions };
}

function skipToItem(cursor: Cursor): boolean {
  do cursor.skipLayout();
  while (skipTag(cursor) || cursor.take(/;/y));
  return !cursor.done;
}

function takeWord(cursor: Cursor, word: string): boolean {
  if (cursor.sees(WORD)?.[0] !== word) return false;
  cursor.at += word.length;
  cursor.skipLayout();
  return true;
}

function readHeader(cursor: Cursor): string | undefined {
  const name = readModuleName(cursor);
  cursor.take(/\s*\[\s*&[^\]]*]/y);
  return name;
}

/** Only names pass, so a module's name never holds a dot or a slash. */
function readModuleName(cursor: Cursor): string | undefined {
  const names: string[] = [];
  do {
    const name = cursor.take(NAME);
    if (name === undefined) {
      cursor.error(cursor.at, "expected a module's name, such as `lang::pico::Syntax`");
      cursor.take(/[^;\n]*/y);
      return undefined;
    }
    names.push(unescaped(name));
  } while (cursor.take(/\s*::\s*/y));
  return names.join("::");
}

function readImport(cursor: Cursor, kind: Import["kind"]): Import[] {
  const start = cursor.at;
  const module = readModuleName(cursor);
  if (module === undefined) return [];
  const span = cursor.since(start);
  cursor.skipLayout();
  if (cursor.sees(/[=[]|renaming\b/y)) {
    // `import M = |…|` makes a module from a resource, which has no syntax to offer.
    const isResource = cursor.character === "=";
    skipDeclaration(cursor);
    if (isResource) return [];
  } else if (!cursor.take(/;/y)) {
    cursor.context.diagnostics.error(span, `expected \`;\` after ${quoted(module)}`);
  }
  return [{ kind, module, span }];
}

function readDeclaration(cursor: Cursor): Definition[] {
  const from = cursor.at;
  ["public", "private"].some((word) => takeWord(cursor, word));
  const start = takeWord(cursor, "start");
  const kind = SORT_KINDS.find((word) => takeWord(cursor, word));
  if (!kind) {
    cursor.at = from;
    skipOther(cursor);
    return [];
  }
  const definition = parseDefinition(readLexemes(cursor), kind, start);
  if (!definition) return [];
  if (start && (kind !== "syntax" || definition.parameters.length > 0)) {
    const message = "only a `syntax` sort without parameters can be a `start`";
    cursor.context.diagnostics.error(definition.span, message);
  }
  return [definition];
}

function skipOther(cursor: Cursor): void {
  const start = cursor.at;
  if (!cursor.sees(DECLARATION)) {
    reportStray(cursor);
    cursor.take(/[^;\n]*/y);
  } else if (cursor.take(/(start\s+)?[A-Z]\w*(?=\s*(=|::=))/y)) {
    cursor.error(start, "a definition starts with `syntax`, `lexical`, `keyword` or `layout`");
    readLexemes(cursor);
  } else if (!skipDeclaration(cursor)) {
    cursor.context.diagnostics.warn(
      cursor.source.span(start, start + 1),
      "the end of this declaration was not found, so the rest of the module is skipped",
      "Rascal wants all syntax definitions before the other declarations",
    );
  }
}
