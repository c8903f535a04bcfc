/** A token that no text can give takes every sentence that needs it out of the language. */

import { diagnostic, type Diagnostic } from "../../text/diagnostic.js";
import { listed } from "../../text/options.js";
import type { Language } from "../sentences/language.js";

export function missingTokenWarnings({ grammar, missingTokens }: Language): Diagnostic[] {
  if (missingTokens.length === 0) return [];
  const names = listed(
    missingTokens.map(({ name }) => name),
    "or",
    8,
  );
  const them = missingTokens.length > 1 ? "one of them" : "it";
  let cause = "its conditions and rejects leave no text for it to match";
  if (grammar.lexer)
    cause =
      "either no rule returns it, or that rule never wins a match, or its start condition is never entered";
  else if (grammar.dialect !== "rascal")
    cause = "the built-in lexer reads its text as another token";
  const message = `no text is read as ${names}, so no input can be a sentence that needs ${them}`;
  return [diagnostic("warning", missingTokens[0].span, message, [cause])];
}
