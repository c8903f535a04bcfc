/**
 * Works out which values are constant, which are known when the lexer runs, and which are unknown.
 * Within an action this is conditional constant propagation, after Wegman and Zadeck. Between
 * actions any order is possible, so a variable that persists may be whatever any action leaves in it.
 */

import { YYLENG, YYTEXT, type Formula } from "../../../text/lexer-program.js";
import {
  bypass,
  constantIn,
  isUnknown,
  makesArray,
  nodesFrom,
  substituted,
  UNKNOWABLE,
  variable,
  variablesIn,
  type Action,
  type Node,
} from "../graph.js";
import { persists, type Variable } from "../variables.js";

/** What a value may be is a set of these. A variable that has not been assigned has none. */
export const KNOWN = 1;
/** Known, if a foreign variable starts at 0 and only the rules change it. */
export const ASSUMED = 2;
export const UNKNOWN = 4;

interface Fact {
  readonly may: number;
  /** What it always is: a constant, or a short formula over `yytext` and `yyleng`. */
  readonly value?: Formula;
}

/** The variables that the action has assigned so far. */
type Facts = ReadonlyMap<number, Fact>;

const isOfText = (index: number): boolean => index === YYTEXT || index === YYLENG;
const sizeOf = (it: Formula): number =>
  "operands" in it ? it.operands.reduce((sum, part) => sum + sizeOf(part), 1) : 1;
const holds = (it: Formula, test: (part: Formula) => boolean): boolean =>
  test(it) || ("operands" in it && it.operands.some((part) => holds(part, test)));
const LARGEST_COPIED = 8;

/** Folds the constants of all actions, and gives what the value of each step may be. */
export function propagate(
  actions: readonly Action[],
  variables: readonly Variable[],
): Map<Node, number> {
  const propagation = new Propagation(variables);
  let analyses;
  do {
    propagation.hasGrown = false;
    analyses = actions.map((action) => propagation.analyse(action));
  } while (propagation.hasGrown);
  const certainty = new Map<Node, number>();
  for (const [node, facts] of analyses.flatMap((analysis) => [...analysis])) {
    if (!node.value) continue;
    const may = propagation.may(node.value, facts);
    node.value = may & KNOWN ? propagation.folded(node.value, facts) : UNKNOWABLE;
    certainty.set(node, may & KNOWN ? may : UNKNOWN);
    const taken = takenBy(node, node.value);
    if (taken) bypass(node, taken);
  }
  return certainty;
}

/** The one way on from a test whose value is constant. */
function takenBy({ kind, next }: Node, value: Formula): Node | undefined {
  if (kind !== "test" || value.op !== "constant") return undefined;
  return isUnknown(value) ? next[2] : next[constantIn(value) ? 0 : 1];
}

class Propagation {
  hasGrown = false;
  /** What each variable may be when an action begins. */
  readonly #onEntry: number[];

  constructor(private readonly variables: readonly Variable[]) {
    this.#onEntry = variables.map(({ storage, initial }) => {
      if (storage === "local") return 0;
      if (storage !== "scanner" && Number.isNaN(initial)) return UNKNOWN;
      return storage === "foreign" ? KNOWN | ASSUMED : KNOWN;
    });
  }

  /** The facts before each step that can be reached. */
  analyse({ entry }: Action): Map<Node, Facts> {
    const order = nodesFrom(entry).reverse();
    const before = new Map<Node, Facts>([[entry, new Map()]]);
    for (const stale = new Set([entry]); stale.size > 0;) {
      for (const node of order) {
        if (!stale.delete(node)) continue;
        const facts = before.get(node)!;
        const taken = node.value && takenBy(node, this.folded(node.value, facts));
        const after = this.#after(node, facts);
        if (node.next.length === 0) this.#leave(after);
        for (const next of taken ? [taken] : node.next) {
          const old = before.get(next);
          const joined = old ? this.#joined(old, after) : after;
          if (joined !== old) stale.add(next);
          before.set(next, joined);
        }
      }
    }
    return before;
  }

  may(formula: Formula, facts: Facts): number {
    if (formula.op === "constant") return isUnknown(formula) ? UNKNOWN : KNOWN;
    if (formula.op === "variable") return this.#factOf(formula.index, facts).may;
    const all = formula.operands.map((operand) => this.may(operand, facts));
    // An array is still known after something unknown is stored in it.
    if (formula.op === "withElement") all[2] |= KNOWN;
    return all.reduce((a, b) => (a & b & KNOWN) | ((a | b) & ~KNOWN));
  }

  folded(formula: Formula, facts: Facts): Formula {
    return substituted(formula, (index) => this.#factOf(index, facts).value ?? variable(index));
  }

  #factOf(index: number, facts: Facts): Fact {
    if (this.variables[index].isOpaque) return { may: UNKNOWN };
    return facts.get(index) ?? { may: this.#onEntry[index] };
  }

  #after({ kind, variable: index, value }: Node, facts: Facts): Facts {
    if (index === undefined && kind !== "less") return facts;
    const after = new Map(facts);
    if (kind === "less" || isOfText(index!)) {
      for (const [other, fact] of facts) {
        if (isOfText(other) || variablesIn(fact.value).length > 0)
          after.set(other, { may: fact.may });
      }
    }
    if (index === undefined) return after;
    if (!value) return after.set(index, { may: KNOWN });
    const folded = this.folded(value, facts);
    const isCopied =
      this.variables[index].storage !== "scanner" &&
      !isUnknown(folded) &&
      !holds(folded, makesArray) &&
      variablesIn(folded).every(isOfText) &&
      sizeOf(folded) <= LARGEST_COPIED;
    const may = this.may(value, facts) | (isUnknown(folded) ? UNKNOWN : 0);
    return after.set(index, { may, value: isCopied ? folded : undefined });
  }

  /** Gives `old` itself if the other facts add nothing to it. */
  #joined(old: Facts, other: Facts): Facts {
    let joined: Map<number, Fact> | undefined;
    for (const index of old === other ? [] : new Set([...old.keys(), ...other.keys()])) {
      const [a, b] = [this.#factOf(index, old), this.#factOf(index, other)];
      const may = a.may | b.may;
      const value = a.value && b.value && isSame(a.value, b.value) ? a.value : undefined;
      if (may !== a.may || value !== a.value) (joined ??= new Map(old)).set(index, { may, value });
    }
    return joined ?? old;
  }

  #leave(facts: Facts): void {
    for (const [index, { may }] of facts) {
      if (!persists(this.variables[index]) || (may & ~this.#onEntry[index]) === 0) continue;
      this.#onEntry[index] |= may;
      this.hasGrown = true;
    }
  }
}

function isSame(a: Formula, b: Formula): boolean {
  if (a.op === "constant" || b.op === "constant") return constantIn(a) === constantIn(b);
  if (a.op === "variable" || b.op === "variable")
    return a.op === b.op && variablesIn(a)[0] === variablesIn(b)[0];
  return a.op === b.op && a.operands.every((operand, i) => isSame(operand, b.operands[i]));
}
