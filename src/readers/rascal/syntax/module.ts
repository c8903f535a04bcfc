/** Reads the top level of a module: its header, imports and syntax definitions. */

import { quoted } from "../../../text/excerpt.js";
import type { Source } from "../../../text/source.js";
import { didYouMean } from "../../../text/suggest.js";
import type { ReadContext } from "../../context.js";
import { parseDefinition } from "./definition.js";
import { readLexemes, skipStray, unescaped } from "./lexemes.js";
import { Scanner } from "./scanner.js";
import { skipDeclaration } from "./skip.js";
import type { Definition, Import, Module, SortKind } from "./syntax.js";
import { readTag, type Tag } from "./tags.js";

const SORT_KINDS: readonly SortKind[] = ["syntax", "lexical", "keyword", "layout"];
const NAME = /\\[A-Za-z_][\w-]*|[A-Za-z_]\w*/y;
const LIKE_A_DEFINITION = /(start\s+|)(\w+)\s+(?:syntax\s+)?[A-Z]\w*(?:\[[\s\w&,]*])?\s*=/y;
const LIKE_AN_IMPORT = /()(\w+)\s+[\w:\\]+\s*;/y;
/** The words that do start a declaration of that form. */
const NOT_SORT_KINDS = /^(alias|data|bool|datetime|int|loc|node|num|rat|real|str|value|void)$/;
const DECLARATION = /[A-Za-z_\\&({[]/y;

export function parseModule(source: Source, context: ReadContext): Module {
  context.budget.check("grammar", source.text.length, "characters in a grammar", source.span(0));
  const scanner = new Scanner(source, context);
  const imports: Import[] = [];
  const definitions: Definition[] = [];
  const tags = skipToItem(scanner);
  const hasHeader = takeWord(scanner, "module");
  const name = hasHeader ? readHeader(scanner) : undefined;
  let leading = hasHeader ? skipToItem(scanner) : tags;
  for (; !scanner.done; leading = skipToItem(scanner)) {
    context.budget.poll();
    const kind = (["import", "extend"] as const).find((word) => takeWord(scanner, word));
    if (kind) imports.push(...readImport(scanner, kind));
    else definitions.push(...readDeclaration(scanner, leading));
  }
  return { name, tags, imports, definitions };
}

/** Gives the tags on the way. */
function skipToItem(scanner: Scanner): Tag[] {
  for (const tags: Tag[] = []; ;) {
    scanner.skipLayout();
    const tag = readTag(scanner);
    if (tag) tags.push(tag);
    else if (!scanner.skip(/;/y)) return tags;
  }
}

function takeWord(scanner: Scanner, word: string): boolean {
  const { text, at } = scanner;
  if (!text.startsWith(word, at) || /\w/.test(text.charAt(at + word.length))) return false;
  scanner.at += word.length;
  scanner.skipLayout();
  return true;
}

function readHeader(scanner: Scanner): string | undefined {
  const name = readModuleName(scanner);
  scanner.take(/\s*\[\s*&[^\]]*]/y);
  return name;
}

/** Only names pass, so a module's name never holds a dot or a slash. */
function readModuleName(scanner: Scanner): string | undefined {
  const names: string[] = [];
  do {
    const name = scanner.take(NAME)?.[0];
    if (name === undefined) {
      scanner.error(scanner.at, "expected a module's name, such as `lang::pico::Syntax`");
      scanner.take(/[^;\n]*/y);
      return undefined;
    }
    names.push(unescaped(name));
  } while (scanner.take(/\s*::\s*/y));
  return names.join("::");
}

function readImport(scanner: Scanner, kind: Import["kind"]): Import[] {
  const start = scanner.at;
  const module = readModuleName(scanner);
  if (module === undefined) return [];
  const span = scanner.spanFrom(start);
  scanner.skipLayout();
  if (scanner.sees(/[=[]|renaming\b/y)) {
    // `import M = |…|` makes a module from a resource, which has no syntax to offer.
    const isResource = scanner.character === "=";
    skipDeclaration(scanner);
    if (isResource) return [];
  } else if (!scanner.take(/;/y)) {
    scanner.context.diagnostics.error(span, `expected \`;\` after ${quoted(module)}`);
  }
  return [{ kind, module, span }];
}

function readDeclaration(scanner: Scanner, tags: readonly Tag[]): Definition[] {
  const from = scanner.at;
  ["public", "private"].some((word) => takeWord(scanner, word));
  const start = takeWord(scanner, "start");
  const kind = SORT_KINDS.find((word) => takeWord(scanner, word));
  if (!kind) {
    scanner.at = from;
    skipOther(scanner);
    return [];
  }
  const definition = parseDefinition(readLexemes(scanner), kind, start, tags);
  if (!definition) return [];
  if (start && (kind !== "syntax" || definition.parameters.length > 0)) {
    const message = "only a `syntax` sort without parameters can be a `start`";
    scanner.context.diagnostics.error(definition.span, message);
  }
  return [definition];
}

/** To Rascal `sytnax E = "e";` declares a variable of the type `sytnax`, which is skipped here. */
function warnOfMisspelling(scanner: Scanner): void {
  const { at, source, context } = scanner;
  const found = scanner.take(LIKE_A_DEFINITION) ?? scanner.take(LIKE_AN_IMPORT);
  scanner.at = at;
  if (!found || NOT_SORT_KINDS.test(found[2])) return;
  const [, before, word] = found;
  const guess = didYouMean(word, [...SORT_KINDS, "start", "import", "extend"]);
  // `Type Name = …` is a variable, and so is `type name;`.
  if (guess.length === 0 && !before && (/^[A-Z]/.test(word) || !found[0].endsWith("="))) return;
  context.diagnostics.warn(
    source.span(at + before.length, at + before.length + word.length),
    `${quoted(word)} starts no syntax definition or import, so this is skipped as Rascal code`,
    guess[0] ?? "a definition starts with `syntax`, `lexical`, `keyword` or `layout`",
  );
}

function skipOther(scanner: Scanner): void {
  const start = scanner.at;
  warnOfMisspelling(scanner);
  if (!scanner.sees(DECLARATION)) {
    skipStray(scanner);
    scanner.take(/[^;\n]*/y);
  } else if (scanner.take(/(start\s+)?[A-Z]\w*(?=\s*(=|::=))/y)) {
    scanner.error(start, "a definition starts with `syntax`, `lexical`, `keyword` or `layout`");
    readLexemes(scanner);
  } else if (!skipDeclaration(scanner)) {
    scanner.context.diagnostics.warn(
      scanner.source.span(start, start + 1),
      "the end of this declaration was not found, so the rest of the module is skipped",
      "Rascal wants all syntax definitions before the other declarations",
    );
  }
}
