/**
 * The trees that Happy's declarations certainly leave. Happy resolves a cell pair by pair, so what it
 * keeps depends on an order. But in no order does an action lose to a declaration that none has.
 */

import type { BruteForce, PlainTree } from "./enumerate.js";

const MOST_NODES = 14;

/** Counts up to two. Of the table it reads only the automaton, and which actions share a cell. */
export function undecidedByHappy(table, all: BruteForce): number {
  const count = all.count();
  let [seen, left] = [0, 0];
  for (
    let size = 1;
    size <= MOST_NODES && left < 2 && seen < 60 && BigInt(seen) !== count;
    size++
  ) {
    const trees = all.treesOfSize(size);
    seen += trees.length;
    left += trees.filter((tree) => isNeverOutranked(table, tree)).length;
  }
  return left;
}

const postorder = (tree: PlainTree): PlainTree[] => [...tree.children.flatMap(postorder), tree];

function isNeverOutranked({ states, rules }, root: PlainTree): boolean {
  const { terminals, productions, priorities, groups } = rules.grammar;
  const ranked = [
    ...priorities.flatMap(({ higher, lower }) => [...higher, ...lower]),
    ...groups.flatMap(({ members }) => members),
  ];
  const steps = postorder(root);
  const stack = [0];
  for (const [i, { rule }] of steps.entries()) {
    const next = steps.slice(i).find((it) => it.rule === undefined);
    const token = next ? terminals.find(({ literal }) => literal === next.symbol) : terminals[0];
    const move = rule === undefined ? "shift" : productions[rule];
    const cell = states[stack.at(-1)!].contested.find(({ terminal }) => terminal === token);
    const moves = [...(cell?.actions.keys() ?? [])];
    if (moves.some((rival) => rival !== move && mayLose(move, rival, token))) return false;
    // Non-associativity between any two empties the whole cell.
    if (moves.includes("shift") && moves.some((it) => isTied(it, token))) return false;
    // Rascal's priorities may decide between a shift and any production that they name.
    if (moves.includes("shift") && moves.some((it) => ranked.includes(it))) return false;
    stack.length -= move === "shift" ? 0 : move.rhs.length;
    const column =
      move === "shift" ? token.index : rules.rules.find((it) => it.production === move).lhs;
    const { columns, targets } = states[stack.at(-1)!];
    stack.push(targets[columns.indexOf(column)]);
  }
  return true;
}

const isTied = (move, { precedence }) =>
  precedence?.associativity === "non-assoc" && move.precedence === precedence;

function mayLose(move, rival, token): boolean {
  if (move.yields) return true;
  const [own, other] = [move, rival].map((it) => (it === "shift" ? token : it).precedence);
  if (!own || !other || own.level > other.level) return false;
  if (own.level < other.level || (move !== "shift" && rival !== "shift")) return true;
  return own.associativity !== (move === "shift" ? "right" : "left");
}
