/** Reads a grammar in the language of yacc and Bison. */

import type { Grammar } from "../../grammar/grammar.js";
import { quoted } from "../../text/excerpt.js";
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
  const { input, settings, diagnostics } = file;
  while (!input.at("%%") && !input.at("lhs") && !input.at("end")) readItem(file, "a declaration");
  input.scanner.language = codeLanguage(settings.language, file.skeleton);
  if (/(?:^|\/)glr2?\.\w+$/.test(file.skeleton)) settings.glr = true;
  if (input.at("lhs")) input.unexpected("`%%`", "put `%%` on a line before the first rule");
  else input.accept("%%");

  while (!input.at("%%") && !input.at("end")) readItem(file, "a rule");
  const { span } = input.peek();
  if (input.at("%%")) settings.epilogue = source.span(span.end, source.text.length);
  if (file.alternatives.length === 0 && !diagnostics.failed) {
    const note = "rules come after a line with `%%`, and look like `sum: sum '+' NUM | NUM ;`";
    diagnostics.error(span, "the grammar has no rules", note);
  }
  if (file.forGlr && !settings.glr) {
    const message = `${quoted(file.forGlr.text)} affects only a parser that forks`;
    diagnostics.warn(
      file.forGlr.span,
      message,
      "add `%glr-parser`, or use `--semantics precedence`",
    );
  }
  return assemble(file);
}

function readItem(file: YaccFile, wanted: string): void {
  const { input } = file;
  if (input.at("lhs")) readRule(file);
  else if (input.at("directive")) readDeclaration(file);
  else if (input.at("prologue")) file.prologue.push(codeOf(input.take()));
  else if (!input.accept(";") && !input.accept("invalid")) {
    const notes = input.at("name") ? ["a rule has a `:` after its name"] : [];
    input.unexpected(wanted, ...notes);
    const { kind } = input.peek();
    // It may be the name of a rule that lacks its colon, whose uses are then not faults.
    if (kind === "name" && wanted === "a rule") file.symbols.get(input.peek()).defined = true;
    skipDeclaration(file);
  }
}
