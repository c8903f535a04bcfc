/** Reads a grammar in the language of yacc and Bison. */

import type { Grammar } from "../../grammar/grammar.js";
import type { Source } from "../../text/source.js";
import type { ReadContext } from "../context.js";
import { assemble } from "./assemble.js";
import { readDeclaration, skipDeclaration } from "./declarations.js";
import { codeLanguage, YaccFile } from "./file.js";
import { readRule } from "./rules.js";
import { codeOf } from "./scanner.js";

/** Faults go to the context's diagnostics. After an error, the grammar is only a part of one. */
export function readYacc(source: Source, context: ReadContext): Grammar {
  const file = new YaccFile(source, context);
  const { scanner, settings, diagnostics } = file;
  while (!scanner.at("%%") && !scanner.at("lhs") && !scanner.at("end"))
    readItem(file, "a declaration");
  scanner.language = codeLanguage(settings.language, file.skeleton);
  if (/(?:^|\/)glr2?\.\w+$/.test(file.skeleton)) settings.glr = true;
  if (scanner.at("lhs")) scanner.unexpected("`%%`", "put `%%` on a line before the first rule");
  else scanner.accept("%%");

  while (!scanner.at("%%") && !scanner.at("end")) readItem(file, "a rule");
  const { span } = scanner.token;
  if (scanner.at("%%")) settings.epilogue = source.span(span.end, source.text.length);
  if (file.alternatives.length === 0 && !diagnostics.failed) {
    const note = "rules come after a line with `%%`, and look like `sum: sum '+' NUM | NUM ;`";
    diagnostics.error(span, "the grammar has no rules", note);
  }
  return assemble(file);
}

function readItem(file: YaccFile, wanted: string): void {
  const { scanner } = file;
  if (scanner.at("lhs")) readRule(file);
  else if (scanner.at("directive")) readDeclaration(file);
  else if (scanner.at("prologue")) file.prologue.push(codeOf(scanner.take()));
  else if (!scanner.accept(";") && !scanner.accept("invalid")) {
    const notes = scanner.at("name") ? ["a rule has a `:` after its name"] : [];
    scanner.unexpected(wanted, ...notes);
    const { kind } = scanner.token;
    // It may be the name of a rule that lacks its colon, whose uses are then not faults.
    if (kind === "name" && wanted === "a rule") file.symbols.get(scanner.token).defined = true;
    skipDeclaration(file);
  }
}
