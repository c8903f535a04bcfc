/** `priority` and `deep`, read straight from their definitions and applied to whole trees. */

import type { PlainTree } from "./enumerate.js";
import { isNonterminal, type Group, type PlainGrammar } from "./grammar.js";

type Side = "left" | "right";

/** Within a nonterminal, rule precedence orders the rules, and those of one level are a group. */
export function withDirectivesTranslated(grammar: PlainGrammar): PlainGrammar {
  const { rules, levels = [] } = grammar;
  const levelOf = rules.map(({ rhs, prec, shift }) => {
    const token = prec ?? rhs.findLast((symbol) => !isNonterminal(symbol));
    return shift ? -1 : levels.findIndex(({ tokens }) => tokens.includes(token!));
  });
  const ranked = [...rules.keys()].filter((rule) => levelOf[rule] >= 0);
  const priorities = [...(grammar.priorities ?? [])];
  const groups = new Map<string, Group>();
  for (const rule of ranked) {
    const peers = ranked.filter((other) => rules[other].lhs === rules[rule].lhs);
    for (const other of peers) if (levelOf[rule] > levelOf[other]) priorities.push([rule, other]);
    const { directive } = levels[levelOf[rule]];
    if (directive === "precedence") continue;
    const members = peers.filter((other) => levelOf[other] === levelOf[rule]);
    const associativity = directive === "nonassoc" ? "non-assoc" : directive;
    groups.set(members.join(), { associativity, members });
  }
  return { rules, priorities, groups: [...(grammar.groups ?? []), ...groups.values()] };
}

/** Gives a test of whether a tree survives. */
export function filterFor(declared: PlainGrammar, semantics: "none" | "priority" | "deep") {
  const { rules, priorities = [], groups = [] } = withDirectivesTranslated(declared);
  const deep = semantics === "deep";

  /** Are they linked by a chain of groups of this associativity? */
  function related(associativity: string, a: number, b: number): boolean {
    const ofKind = groups.filter((group) => group.associativity === associativity);
    const peersOf = (rule) =>
      ofKind.flatMap(({ members }) => (members.includes(rule) ? members : []));
    const peers = new Set(peersOf(a));
    for (const rule of peers) for (const peer of peersOf(rule)) peers.add(peer);
    return peers.has(b);
  }

  const kinds = ["left", "right", "non-assoc"];
  const peersOf = (rule: number) =>
    [...rules.keys()].filter((other) => kinds.some((kind) => related(kind, rule, other)));
  const composed = priorities.flatMap(([high, low]) => [
    [high, low],
    ...peersOf(high).map((peer) => [peer, low]),
    ...peersOf(low).map((peer) => [high, peer]),
  ]);

  function isAbove(high: number, low: number): boolean {
    const below = new Set(composed.filter(([it]) => it === high).map(([, it]) => it));
    for (const rule of below) for (const [from, to] of composed) if (from === rule) below.add(to);
    return below.has(low);
  }

  function bars(parent: number, side: Side, child: number): boolean {
    return (
      isAbove(parent, child) || kinds.some((kind) => kind !== side && related(kind, parent, child))
    );
  }

  /** The children of its own symbol with nothing beyond them, or under `deep` nothing but empties. */
  function operands(node: PlainTree, side: Side): PlainTree[] {
    const inwards = side === "left" ? node.children : node.children.toReversed();
    return inwards.filter(
      (child, i) =>
        child.symbol === node.symbol &&
        inwards.slice(0, i).every(({ start, end }) => deep && start === end),
    );
  }

  /** The nodes from here down one side, for as long as they are recursive on it. */
  function spine(node: PlainTree, side: Side): PlainTree[] {
    const below = operands(node, side);
    if (below.length === 0) return [];
    return deep ? [node, ...below.flatMap((operand) => spine(operand, side))] : [node];
  }

  function offends(node: PlainTree, side: Side): boolean {
    return operands(node, side)
      .flatMap((operand) => spine(operand, side === "left" ? "right" : "left"))
      .some((rival) => bars(node.rule!, side, rival.rule!));
  }

  return function survives(node: PlainTree): boolean {
    if (semantics === "none" || node.rule === undefined) return true;
    const { excepts = [] } = rules[node.rule];
    if (excepts.some(({ position, rule }) => node.children[position].rule === rule)) return false;
    return !offends(node, "left") && !offends(node, "right") && node.children.every(survives);
  };
}
