/** Parses each version of a document once, for all the parts of the editor. */

import type { Text } from "@codemirror/state";
import type { Tag } from "@lezer/highlight";
import type { Ambiguity } from "../forest/ambiguity.js";
import type { Token } from "../forest/trees/tree.js";
import type { CompleteOptions, ParseError, RuntimeParser } from "../runtime/api.js";
import { MACHINE, type TableParser } from "../runtime/parser.js";
import { CoppiceError, type Diagnostic } from "../text/diagnostic.js";
import { Colours, type Coloured } from "./colours.js";
import { foldsOf, type Fold } from "./folds.js";

export interface Analysis {
  /** Tokens and comments, in the order of the text. */
  readonly coloured: readonly Coloured[];
  readonly folds: readonly Fold[];
  readonly findings: readonly (ParseError | Diagnostic)[];
  readonly ambiguities: readonly Ambiguity[];
  /** Why nothing else is known: a limit, as a rule. */
  readonly refusal?: CoppiceError;
}

const NOTHING = { coloured: [], folds: [], findings: [], ambiguities: [] };

export class Analyser {
  readonly parser: RuntimeParser;
  readonly #colours: Colours;
  readonly #known = new WeakMap<Text, Analysis>();
  #last: { text: string; analysis: Analysis } | undefined;

  constructor(
    parser: object,
    readonly options: CompleteOptions,
    overrides: Readonly<Record<string, Tag | string | null>>,
  ) {
    const machine = (parser as Partial<TableParser> | undefined)?.[MACHINE]?.();
    if (!machine) {
      throw new CoppiceError(
        "`language` needs a parser: one from `createParser`, or the `parser` of a generated module",
      );
    }
    this.parser = parser as TableParser;
    this.#colours = new Colours(machine, overrides);
  }

  of(doc: Text): Analysis {
    if (!this.#known.has(doc)) this.#known.set(doc, this.ofText(doc.toString()));
    return this.#known.get(doc)!;
  }

  ofText(text: string): Analysis {
    if (this.#last?.text !== text) this.#last = { text, analysis: this.#analyse(text) };
    return this.#last.analysis;
  }

  #analyse(text: string): Analysis {
    try {
      const { forest, errors, warnings } = this.parser.parse(text, {
        ...this.options,
        repair: true,
      });
      // Where there are several trees, they seldom differ in their tokens.
      const tree = forest.treeAt(0)!;
      const comments: Token[] = forest.comments();
      return {
        coloured: this.#colours.of(tree, comments),
        folds: foldsOf(tree, comments, text, (token) => this.#colours.isLiteral(token)),
        findings: [...errors, ...(warnings ?? [])],
        ambiguities: forest.ambiguities(),
      };
    } catch (refusal) {
      if (refusal instanceof CoppiceError) return { ...NOTHING, refusal };
      throw refusal;
    }
  }
}
