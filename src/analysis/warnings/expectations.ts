/** `%expect` and `%expect-rr`, of a grammar and of single productions, checked as Bison checks them. */

import type { Table } from "../../compile/table.js";
import { describeProduction, type Production } from "../../grammar/grammar.js";
import { diagnostic, type Diagnostic } from "../../text/diagnostic.js";
import { quoted } from "../../text/excerpt.js";

type Counts = Table["conflicts"];

export function unmetExpectations(table: Table): Diagnostic[] {
  const { grammar, semantics, nesting } = table.spec;
  if (semantics === "none" || nesting) return [];
  const { settings, productions } = grammar;
  const ofProductions = productions.flatMap((production) => {
    const counts = production.expects && conflictsOf(production, table);
    const where = counts && ` of ${quoted(describeProduction(production))}`;
    return counts ? compared(production.expects, counts, settings.glr, where) : [];
  });
  return [...compared(settings, table.conflicts, settings.glr), ...ofProductions];
}

/** One for each token on which it meets a shift, and one for each token and other reduction. */
function conflictsOf(production: Production, { rules, states }: Table): Counts | undefined {
  const reducing = states.filter(({ reductions }) =>
    reductions.some((rule) => rules.rules[rule].production === production),
  );
  if (reducing.length === 0) return undefined;
  const rivals = reducing
    .flatMap(({ contested }) => contested.map(({ conflict }) => conflict?.moves ?? []))
    .flatMap((moves) =>
      moves.includes(production) ? moves.filter((it) => it !== production) : [],
    );
  const shiftReduce = rivals.filter((move) => move === "shift").length;
  return { shiftReduce, reduceReduce: rivals.length - shiftReduce };
}

/** Once either is declared the other is 0. Bison heeds `%expect-rr` only for `%glr-parser`. */
function compared(
  { expectShiftReduce, expectReduceReduce }: NonNullable<Production["expects"]>,
  conflicts: Counts,
  isGlr = false,
  where = "",
): Diagnostic[] {
  const heeded = isGlr ? expectReduceReduce : undefined;
  const ignored = !isGlr && expectReduceReduce;
  const found = ignored
    ? [diagnostic("warning", ignored.span, "`%expect-rr` is ignored without `%glr-parser`")]
    : [];
  for (const [kind, count, own, other] of [
    ["shift/reduce", conflicts.shiftReduce, expectShiftReduce, heeded],
    ["reduce/reduce", conflicts.reduceReduce, heeded, expectShiftReduce],
  ] as const) {
    const [declaration, expected] = [own ?? other, own?.count ?? 0];
    if (!declaration || count === expected) continue;
    const note = own
      ? "change the grammar, or the number if the conflicts are meant"
      : `${quoted(declaration.text)} on its own allows no ${kind} conflict`;
    const message = `${kind} conflicts${where}: ${count} found, ${expected} expected`;
    found.push(diagnostic("error", declaration.span, message, [note]));
  }
  return found;
}
