/** What is doubtful about a grammar's declarations, whether or not a sentence shows it. */

import type { Engine } from "../../compile/engine.js";
import { lexerWarnings } from "../../compile/scanner/lexer.js";
import { nullableSymbols, operandsOf, SIDES, type Side } from "../../grammar/derives.js";
import { describeProduction } from "../../grammar/grammar.js";
import type { Grammar, GrammarSymbol, Production } from "../../grammar/grammar.js";
import { cycleWarnings } from "../../semantics/cycles.js";
import { Nesting } from "../../semantics/nesting.js";
import { PriorityOrder } from "../../semantics/priorities.js";
import { nameOf, whereDeclared } from "../../semantics/semantics.js";
import { diagnostic, type Diagnostic } from "../../text/diagnostic.js";
import { quoted } from "../../text/excerpt.js";
import { listed } from "../../text/options.js";
import { cellsInReach, isConflict } from "../cells.js";
import { Edges } from "../../grammar/edges.js";
import { contradictions } from "../proofs/safety.js";
import { tableWarnings } from "./table.js";

export function warningsOf(engine: Engine, productions: readonly Production[]): Diagnostic[] {
  const { grammar, semantics, order, nesting } = engine.spec;
  const ofTables = [...tableWarnings(engine.table), ...lexerWarnings(grammar, engine.tables)];
  if (semantics === "none") return ofTables;
  const relaxed = new Nesting(
    grammar,
    new PriorityOrder(grammar, true),
    nesting?.semantics ?? "priority",
  );
  const all = [
    ...cycleWarnings(order),
    ...contradictory(relaxed, productions),
    ...unordered(engine, productions),
    ...(semantics === "priority" ? hiddenRecursion(grammar, order, productions) : []),
    ...(engine.spec.nesting ? orderedAtoms(grammar, relaxed) : []),
    ...ofTables,
  ];
  // Each instance of a parameterised rule would give the same warning.
  return [...new Map(all.map((it) => [`${it.file} ${it.offset} ${it.message}`, it])).values()];
}

function contradictory(nesting: Nesting, productions: readonly Production[]): Diagnostic[] {
  const { order } = nesting;
  return contradictions(nesting, productions)
    .filter(([first, second]) => !(order.above(first, second) && order.above(second, first)))
    .map(([first, second]) => {
      const causes = [
        nesting.barred(first, "right").get(second)!,
        nesting.barred(second, "left").get(first)!,
      ];
      const pair =
        first === second
          ? `${nameOf(first)} follows itself`
          : `${nameOf(second)} follows ${nameOf(first)}`;
      const message = `declarations contradict each other: where ${pair}, neither may take the operand between them`;
      const notes = causes.map((cause) => `${cause.reason}: ${whereDeclared(cause)}`);
      return diagnostic("warning", causes[1].declaration!.span, message, notes);
    });
}

function unordered(engine: Engine, productions: readonly Production[]): Diagnostic[] {
  const { nesting } = engine.spec;
  const rivalsOf = nesting
    ? (first: Production) => freeRivals(nesting, first)
    : tableRivals(engine);
  const told = new Set<string>();
  return productions.flatMap((first) => {
    const rivals = rivalsOf(first).filter((second) => !told.has(`${second.index} ${first.index}`));
    for (const second of rivals) told.add(`${first.index} ${second.index}`);
    if (rivals.length === 0) return [];
    const names = listed(
      rivals.map((it) => (it === first ? "itself" : nameOf(it))),
      "and",
      6,
    );
    const note =
      engine.spec.grammar.dialect === "rascal"
        ? "order them with `>`, or give them an associativity with `left` or `right`"
        : "give their tokens a precedence with `%left`, `%right` or `%nonassoc`";
    return [
      diagnostic("warning", first.span, `${nameOf(first)} is not ordered against ${names}`, [note]),
    ];
  });
}

const isOpen = (production: Production, side: Side): boolean =>
  production.rhs.length > 1 && operandsOf(production, side).length > 0;

/** The operators that may follow this one, with either of the two taking the operand between them. */
function freeRivals(nesting: Nesting, first: Production): Production[] {
  // A list or a helper sort also recurs through the sort that it serves, but nobody can order that.
  const isOperator = (it: Production, side: Side): boolean =>
    isOpen(it, side) ||
    (nesting.possibleOperands(it, side).some((position) => it.rhs[position].symbol !== it.lhs) &&
      it.lhs.productions.some((parent) => SIDES.some((at) => nesting.barred(parent, at).size > 0)));
  if (!isOperator(first, "right")) return [];
  return first.lhs.productions.filter(
    (second) =>
      isOperator(second, "left") &&
      !nesting.barred(first, "right").has(second) &&
      !nesting.barred(second, "left").has(first) &&
      !nesting.excepted(first.rhs.at(-1)!, second.label) &&
      !nesting.excepted(second.rhs[0], first.label),
  );
}

/** The same, as the conflicts of a table show them. */
function tableRivals(engine: Engine): (first: Production) => Production[] {
  const conflicts = cellsInReach(engine).filter(isConflict);
  const edges = new Edges(engine.spec.grammar);
  return (first) => {
    if (!isOpen(first, "right")) return [];
    const own = conflicts.filter(
      ({ cell }) => cell.unresolved.includes(first) && cell.unresolved.includes("shift"),
    );
    return first.lhs.productions.filter(
      (second) =>
        isOpen(second, "left") &&
        own.some(({ cell }) => edges.has(second.rhs.slice(1), "left", cell.terminal)),
    );
  };
}

/** `"a" > "b"` is no ordered choice. Atoms above operators are a harmless custom, and pass. */
function orderedAtoms({ priorities }: Grammar, nesting: Nesting): Diagnostic[] {
  const { order } = nesting;
  const isOperator = (it: Production): boolean =>
    SIDES.some((side) => nesting.mayRecurse(it, side));
  const leadsToOperator = (top: Production): boolean =>
    top.lhs.productions.some((it) => isOperator(it) && (it === top || order.above(top, it)));
  return priorities
    .filter(({ lower }) => lower.length > 0 && !lower.some(leadsToOperator))
    .map(({ text, span }) =>
      diagnostic("warning", span, `a declaration rules out no tree: ${quoted(text)}`, [
        "`>` is no ordered choice: it only keeps one operator from being the outermost operand of another",
      ]),
    );
}

function hiddenRecursion(
  grammar: Grammar,
  order: PriorityOrder,
  productions: readonly Production[],
): Diagnostic[] {
  const nullable = nullableSymbols(grammar);
  const declared = new Set([
    ...order.priorities.flatMap(({ higher, lower }) => [...higher, ...lower]),
    ...order.groups.flatMap(({ members }) => members),
  ]);
  return productions
    .filter((production) => declared.has(production))
    .flatMap((production) =>
      SIDES.flatMap((side) => {
        const { rhs, lhs, span } = production;
        const [operand] = operandsOf(production, side, (i) => nullable.has(rhs[i].symbol));
        const covers = [...rhs.keys()].filter((i) => (side === "left" ? i < operand : i > operand));
        // `e () !>> "else"` hides its operand on purpose, and has no other form.
        const forms = covers.flatMap((position) => unfolded(production, covers, position));
        if (forms.length === 0) return [];
        const names = listed(
          covers.map((i) => quoted(rhs[i].symbol.name)),
          "and",
        );
        const bare = rhs.filter((_, i) => !covers.includes(i)).map(({ symbol }) => symbol.name);
        const message = `the ${side} recursion of ${quoted(describeProduction(production))} is hidden behind ${names}, so priorities do not see it`;
        const rules = [bare.join(" "), ...forms].join(" | ");
        return [
          diagnostic("warning", span, message, [
            `write ${lhs.name} as \`${rules}\` here, or use \`--semantics deep\``,
          ]),
        ];
      }),
    );
}

/** The production with the first of its covers that is not empty at `position`. */
function unfolded({ rhs }: Production, covers: readonly number[], position: number): string[] {
  return solidForms(rhs[position].symbol).map((form) =>
    rhs
      .flatMap(({ symbol }, i) =>
        i === position ? form : covers.includes(i) && i < position ? [] : symbol.name,
      )
      .join(" "),
  );
}

function solidForms(symbol: GrammarSymbol): string[] {
  if (symbol.kind === "terminal") return [symbol.name];
  if (symbol.shape === "list") return [`${symbol.name.slice(0, -1)}+`];
  if (symbol.shape === "token") return [`${symbol.name} (not empty)`];
  return symbol.productions
    .filter(({ rhs }) => rhs.length > 0)
    .map(({ rhs }) => rhs.map((part) => part.symbol.name).join(" "));
}
