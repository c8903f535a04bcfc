/** `coppice/codemirror`: an editor for a language, from its parser alone. */

import { autocompletion } from "@codemirror/autocomplete";
import { codeFolding, defaultHighlightStyle, defineLanguageFacet } from "@codemirror/language";
import { foldService, Language, LanguageSupport, syntaxHighlighting } from "@codemirror/language";
import { linter } from "@codemirror/lint";
import type { Tag } from "@lezer/highlight";
import type { CompleteOptions, Completions } from "../runtime/api.js";
import { Analyser } from "./analyser.js";
import { completionsIn } from "./completions.js";
import { diagnosticsOf } from "./diagnostics.js";
import { foldOn } from "./folds.js";
import { HighlightParser } from "./highlight-parser.js";

export interface LanguageOptions<C = unknown> extends Pick<
  CompleteOptions<C>,
  "start" | "lexer" | "skip" | "context" | "limits"
> {
  /**
   * Overrides colours. A key is a token's name, a literal's text, a sort or a label. A value is a tag
   * of `@lezer/highlight`, the name of one, or `null` for no colour.
   */
  readonly highlight?: Readonly<Record<string, Tag | string | null>>;
  /** How long typing must pause before errors are shown, in milliseconds. */
  readonly delay?: number;
}

const DELAY = 300;

/** The parser is one that `createParser` gives, or that a generated module exports. */
export function language<C = undefined>(
  parser: { complete(text: string, offset: number): Completions },
  { highlight = {}, delay = DELAY, ...options }: LanguageOptions<C> = {},
): LanguageSupport {
  const analyser = new Analyser(parser, options, highlight);
  const data = defineLanguageFacet({ autocomplete: completionsIn(analyser) });
  return new LanguageSupport(new Language(data, new HighlightParser(analyser, data)), [
    syntaxHighlighting(defaultHighlightStyle, { fallback: true }),
    linter(({ state }) => diagnosticsOf(analyser.of(state.doc)), { delay }),
    autocompletion(),
    codeFolding(),
    foldService.of(({ doc }, start, end) => foldOn(analyser.of(doc).folds, start, end)),
  ]);
}
