/** Offers the literals that can come next, and for a name the names that the document has. */

import type { Completion, CompletionSource } from "@codemirror/autocomplete";
import { CoppiceError } from "../text/diagnostic.js";
import type { Analyser } from "./analyser.js";

const WORD = /^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u;

export function completionsIn(analyser: Analyser): CompletionSource {
  return (context) => {
    const { state, pos, explicit } = context;
    if (!explicit && !context.matchBefore(/[\w\u0080-\uffff]/)) return null;
    let found;
    try {
      found = analyser.parser.complete(state.doc.toString(), pos, analyser.options);
    } catch (refusal) {
      // The linter reports it.
      if (refusal instanceof CoppiceError) return null;
      throw refusal;
    }
    const { start, tokens } = found;
    const options = new Map<string, Completion>();
    const names = new Set(tokens.flatMap(({ name, text }) => (text === null ? name : [])));
    for (const { token, word, start: at } of analyser.of(state.doc).coloured) {
      if (at !== start && word !== undefined && names.has(token) && WORD.test(word))
        options.set(word, { label: word, type: "variable" });
    }
    for (const { text } of tokens) {
      if (text?.trim())
        options.set(text, { label: text, type: WORD.test(text) ? "keyword" : undefined });
    }
    return { from: start, options: [...options.values()], validFor: WORD };
  };
}
