/** Reads the syntax definitions of a Rascal module, and of those that it imports. */

import { GrammarBuilder } from "../../grammar/builder.js";
import type { Grammar, Layout } from "../../grammar/grammar.js";
import { quoted } from "../../text/excerpt.js";
import type { Source } from "../../text/source.js";
import type { ReadContext } from "../context.js";
import { checkDefinitions } from "./check.js";
import { foldConditions } from "./lowering/fold.js";
import { describeMissing, loadScope, type ModuleResolver, type Placed } from "./imports.js";
import { Lengths, NEVER } from "./lowering/lengths.js";
import { Lowering } from "./lowering/lower.js";
import { bare, Terms } from "./lowering/terms.js";

export type { ModuleResolver };

/** Faults go to the context's diagnostics. After an error the grammar is partial. */
export function readRascal(
  source: Source,
  context: ReadContext,
  resolve?: ModuleResolver,
): Grammar {
  const scope = loadScope(source, context, resolve);
  checkDefinitions(scope, context.diagnostics);
  const starts = startsAmong(scope.visible);
  if (starts.length === 0 && !context.diagnostics.failed) {
    context.diagnostics.error(
      source.span(0),
      "this grammar has no sort to start from",
      'define one, as in `start syntax Greeting = "hello";`',
      ...describeMissing(scope.missing),
    );
  }

  const terms = new Terms(scope, context.budget);
  const builder = new GrammarBuilder(source);
  const lowering = new Lowering(builder, terms, context);
  foldConditions(builder);

  const entries = [...new Set(starts.map(({ name }) => terms.sorts.get(name)!))]
    .filter(({ kind }) => kind !== "layout")
    .map((sort) => ({ name: sort.name, symbol: lowering.symbolOf(sort) }));
  const around = starts.length > 0 ? terms.layoutOf(starts[0]) : undefined;
  const layout = around && lowering.layoutOf(bare(around));
  if (layout && !context.diagnostics.failed) checkLayout(layout, context);
  context.diagnostics.mergeWarnings();
  const { priorities, groups } = lowering.relations;
  const { semantics } = scope;
  const settings = semantics ? { semantics: { name: semantics.value, span: semantics.span } } : {};
  const declared = { entries, priorities, groups, layout, settings };
  return builder.finish({ dialect: "rascal", ...declared, warnings: [] });
}

function checkLayout({ name, pattern, span }: Layout, { diagnostics }: ReadContext): void {
  if (new Lengths().of(pattern).empty !== NEVER) return;
  diagnostics.warn(
    span,
    `the layout ${quoted(name)} cannot be empty, so it must stand between all tokens and at both ends of the input`,
    "most layouts repeat with `*`, as in `[\\ \\t\\n]* !>> [\\ \\t\\n]`",
  );
}

/** The `start` sorts, or else the first `syntax` sort, or else the first lexical. */
function startsAmong(definitions: readonly Placed[]): Placed[] {
  const plain = definitions.filter(({ parameters }) => parameters.length === 0);
  const starts = plain.filter(({ start }) => start);
  if (starts.length > 0) return starts;
  const first =
    plain.find(({ kind }) => kind === "syntax") ?? plain.find(({ kind }) => kind === "lexical");
  return first ? [first] : [];
}
