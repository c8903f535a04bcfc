/** The priority order in DOT: a box for each level, and an arrow down to what binds less tightly. */

import { describeProduction, type Production } from "../../grammar/grammar.js";
import type { PriorityOrder } from "../../semantics/priorities.js";
import { counted, groupBy } from "../write.js";
import { COLOURS, Dot, firstLines, stacked, text, type Markup } from "./dot.js";

const MOST_LEVELS = 80;
const MOST_ARROWS = 160;
const MOST_MEMBERS = 10;

export function orderDot(order: PriorityOrder): string {
  const all = levelsOf(order);
  const levels = all.slice(0, MOST_LEVELS);
  const arrows = [...levels.entries()].flatMap(([from, [higher]]) =>
    [...levels.entries()]
      .filter(([, [lower]]) => order.below.get(higher)?.has(lower))
      .map(([to, [lower]]) => ({ from, to, cyclic: order.above(lower, higher) !== undefined })),
  );
  const dot = new Dot("priorities", { nodesep: 0.3, ranksep: 0.3 });
  const notes = [
    all.length > 0 ? "The higher binds tighter." : "The grammar declares no priorities.",
  ];
  if (arrows.some(({ cyclic }) => cyclic)) notes.push("Red arrows contradict one another.");
  if (all.length > levels.length || arrows.length > MOST_ARROWS) {
    const drawn = counted(Math.min(arrows.length, MOST_ARROWS), "arrow");
    notes.push(`Too large to draw whole: ${levels.length} of ${all.length} levels, and ${drawn}.`);
  }
  dot.notes(notes);
  for (const [i, level] of levels.entries())
    dot.node(`p${i}`, { label: stacked(linesOf(order, level), "left") });
  for (const { from, to, cyclic } of arrows.slice(0, MOST_ARROWS))
    dot.edge(`p${from}`, `p${to}`, cyclic ? { color: COLOURS.fault, class: "cycle" } : {});
  return dot.toString();
}

/** Productions share a level if the same ones are above and below them, and a group joins them. */
function levelsOf(order: PriorityOrder): Production[][] {
  const { below, groups } = order;
  const ordered = [...below.keys()];
  const productions = new Set([...ordered, ...groups.flatMap(({ members }) => members)]);
  const sides = new Map(ordered.map((each) => [each, [[], []] as number[][]]));
  for (const higher of ordered) {
    for (const lower of below.get(higher)!.keys()) {
      sides.get(lower)![0].push(higher.index);
      sides.get(higher)![1].push(lower.index);
    }
  }
  return groupBy([...productions], (production) => {
    const { lhs } = production;
    const around = sides.get(production) ?? [];
    const shared = groups.flatMap(({ members }, i) => (members.includes(production) ? i : []));
    return [lhs.index, shared, ...around].join("|");
  });
}

function linesOf(order: PriorityOrder, level: readonly Production[]): Markup[] {
  const [first] = level;
  const groups = order.groups.filter(({ members }) => members.includes(first));
  const associativities = groups.map(({ associativity, members }) => {
    if (members.length === level.length) return associativity;
    return `${associativity} ${members.length === 1 ? "with itself" : `in a group of ${members.length}`}`;
  });
  const members = level.map((production) => {
    const label = production.label === undefined ? "" : `   (${production.label})`;
    return text(describeProduction(production) + label, { code: true, size: 11 });
  });
  const heading = [...new Set(associativities)].join(", ");
  const style = { bold: true, size: 10, colour: COLOURS.faint };
  return [...(heading ? [text(heading, style)] : []), ...firstLines(members, MOST_MEMBERS)];
}
