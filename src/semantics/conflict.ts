/** A cell of the table with several actions, and how declarations weigh a reduction against a shift. */

import { describeProduction } from "../grammar/grammar.js";
import type { Associativity, Declaration, Production, Terminal } from "../grammar/grammar.js";
import { quoted } from "../text/excerpt.js";
import type { PriorityOrder } from "./priorities.js";
import { nameOf, type Cause } from "./semantics.js";

/** An item that has an action on the cell's terminal. Accepting has no production. */
export type CellItem =
  | { readonly kind: "shift" | "reduce"; readonly production: Production }
  | { readonly kind: "accept" };

export interface Cell {
  readonly terminal: Terminal;
  /** By production, then by the place of the dot. */
  readonly items: readonly CellItem[];
}

/** An action is a production to reduce, or the shift. Accepting counts as the shift. */
export type Move = Production | "shift";

export interface Decision {
  /** Every move that does not survive. */
  readonly deleted: ReadonlyMap<Move, Cause>;
  /** Non-associativity made the cell an error. */
  readonly failure?: Cause;
  /**
   * The moves between which no declaration decided, whether they fork or a default chose one.
   * Two or more may mean an ambiguity, even where the tool reports no conflict.
   */
  readonly unresolved: readonly Move[];
  /** What the semantics' own tool reports. It serves counts and listings, never a proof. */
  readonly conflict?: Conflict;
}

export interface Conflict {
  readonly moves: readonly Move[];
  readonly shiftReduce: number;
  readonly reduceReduce: number;
}

export type Decide = (cell: Cell, order: PriorityOrder) => Decision;

export interface Resolution extends Cause {
  readonly winner: "shift" | "reduce" | "neither";
}

const WINNER = { left: "reduce", right: "shift", "non-assoc": "neither" } as const;

/** The shift first, if there is one, then the reductions. */
export function movesOf({ items }: Cell): Move[] {
  const reductions = items.flatMap((item) => (item.kind === "reduce" ? [item.production] : []));
  return reductions.length < items.length ? ["shift", ...reductions] : reductions;
}

/** What precedence directives, or else Rascal's priorities, say of a reduction against the shift. */
export function weigh(
  production: Production,
  cell: Cell,
  order: PriorityOrder,
): Resolution | undefined {
  if (production.yields) return { winner: "shift", ...yielding(production) };
  if (production.precedence) return byDirectives(production, cell.terminal, order);
  const [first, ...others] = cell.items
    .filter((item) => item.kind !== "reduce")
    .map((item) =>
      "production" in item ? byPriorities(production, item.production, order) : undefined,
    );
  return others.every((other) => other?.winner === first?.winner) ? first : undefined;
}

export function yielding(production: Production): Cause {
  return { declaration: production.yields, reason: `${nameOf(production)} gives way by %shift` };
}

function byDirectives(
  production: Production,
  terminal: Terminal,
  order: PriorityOrder,
): Resolution | undefined {
  const [ofRule, ofToken] = [production.precedence, terminal.precedence];
  if (!ofRule || !ofToken) return undefined;
  const [rule, token] = [nameOf(production), quoted(terminal.literal ?? terminal.name)];
  if (ofRule.level > ofToken.level)
    return { ...tighter("reduce", rule, token, ofRule), outranked: ofToken };
  if (ofRule.level < ofToken.level)
    return { ...tighter("shift", token, rule, ofToken), outranked: ofRule };
  return ofToken.associativity && tied(order.read(ofToken.associativity), token, ofToken);
}

function byPriorities(
  reduced: Production,
  shifted: Production,
  order: PriorityOrder,
): Resolution | undefined {
  const [over, under] = [order.above(reduced, shifted), order.above(shifted, reduced)];
  if (over && under) return undefined;
  if (over) return tighter("reduce", nameOf(reduced), nameOf(shifted), over);
  if (under) return tighter("shift", nameOf(shifted), nameOf(reduced), under);
  const [group, ...others] = order.groupsOf(reduced, shifted);
  if (!group) return undefined;
  const associativity = order.read(group.associativity);
  const agree = others.every((other) => order.read(other.associativity) === associativity);
  return agree ? tied(associativity, nameOf(shifted), group) : undefined;
}

function tighter(
  winner: Resolution["winner"],
  higher: string,
  lower: string,
  declaration: Declaration,
): Resolution {
  return { winner, declaration, reason: `${higher} binds tighter than ${lower}` };
}

function tied(associativity: Associativity, subject: string, declaration: Declaration): Resolution {
  const reason = `${subject} is ${associativity.replace("-assoc", "")}-associative`;
  return {
    winner: WINNER[associativity],
    declaration,
    reason,
    intended: associativity === "non-assoc",
  };
}

/** A tool's own choice of `winner`, where no declaration decided. */
export function byDefault({ terminal, items }: Cell, winner: Move, loser: Move): Cause {
  const [won, lost] = [winner, loser].map((move) => {
    const rule =
      move === "shift" ? items.find((item) => item.kind !== "reduce") : { production: move };
    return rule && "production" in rule
      ? quoted(describeProduction(rule.production))
      : "the end of the parse";
  });
  const [sides, choice] =
    winner === "shift"
      ? [`going on with ${won} and finishing ${lost}`, "shifting, which goes on"]
      : [
          `finishing ${won} and ${loser === "shift" ? "going on with" : "finishing"} ${lost}`,
          "reducing the first",
        ];
  return {
    reason: `a conflict on ${terminal.alias ?? terminal.name} between ${sides} is resolved by ${choice}`,
  };
}
