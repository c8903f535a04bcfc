/** Cures for Rascal's operators: an associativity, a group, or a `>`. */

import type { Associativity, Production } from "../../../grammar/grammar.js";
import { alternativesOf } from "../../../readers/rascal/syntax/syntax.js";
import type { Body, Definition, Modifier } from "../../../readers/rascal/syntax/syntax.js";
import { quoted } from "../../../text/excerpt.js";
import { textOf, type Span } from "../../../text/source.js";
import { conventionOf, fixityOf, isBetweenOperators, type Convention } from "./conventions.js";
import { before, lineAfter, type Change, type Cure } from "./cure.js";
import { hidesOrder } from "./inline.js";
import { extentOf, nameOfRule, trailOf, type RascalText } from "./rascal-text.js";
import type { AmbiguousText } from "../witness.js";

/** What stands between two `|` or `>` of a definition: an alternative, or a group of them. */
interface Item {
  readonly body: Extract<Body, { extent: Span }>;
  readonly extent: Span;
  readonly productions: readonly Production[];
  readonly isOperator: boolean;
  readonly isInfix: boolean;
  readonly associativity: Associativity | undefined;
  readonly convention: Convention | undefined;
}

/** Items with `|` between them, and in one group if it has an associativity. */
interface Run {
  readonly items: readonly Item[];
  readonly associativity?: Associativity;
}

/** What to declare of two productions: the first above the second, or both in one group. */
interface Relation {
  readonly members: readonly Production[];
  readonly associativity?: "left" | "right";
  readonly leaves: number;
}

export function priorityCures(witness: AmbiguousText, text: RascalText): Cure[] {
  if (!isBetweenOperators(witness) || hidesOrder(witness)) return [];
  const [reduced, shifted] = [witness.dispute!.reduced, witness.dispute!.shifted!];
  const definition = text.definitionOf(shifted);
  if (!definition || !text.definitionOf(reduced)) return [];

  const level = levelsOf(definition, reduced, witness, text).find((items) =>
    [reduced, shifted].every((it) => items.some(({ productions }) => productions.includes(it))),
  );
  const sorted = level && byConvention(level);
  const singly = relationsOf(witness, reduced, shifted).flatMap((relation): Cure[] => {
    const runs = level && rearranged(level, relation);
    const cures = [...(runs ? [cureOf(level, runs)] : []), separately(relation, definition, text)];
    return cures.map((cure) => ({ ...cure, leaves: relation.leaves }));
  });
  return [
    ...(sorted ? [{ ...cureOf(level, sorted), touches: reduced.lhs.productions }] : []),
    ...singly,
  ];
}

/** The most usual first. */
function relationsOf(witness: AmbiguousText, reduced: Production, shifted: Production): Relation[] {
  const { trees } = witness.dispute!;
  const members = [...new Set([reduced, shifted])].sort((a, b) => a.index - b.index);
  const [ours, theirs] = [reduced, shifted].map((it) => conventionOf(it, witness));
  const declared = members.flatMap((it) => witness.engine.spec.order.groupsOf(it, it));
  const groups = (["left", "right"] as const)
    .filter((side) => declared.every(({ associativity }) => associativity === side))
    .map((side) => ({
      members,
      associativity: side,
      leaves: side === "left" ? trees.reduce : trees.shift,
    }));
  if (ours?.associativity === "right") groups.reverse();
  if (members.length === 1) return groups;

  const orders = [
    { members: [reduced, shifted], leaves: trees.reduce },
    { members: [shifted, reduced], leaves: trees.shift },
  ];
  const lead = ours && theirs ? ours.rank - theirs.rank : undefined;
  if ((lead || shifted.index - reduced.index) < 0) orders.reverse();
  if (!members.every((it) => fixityOf(it, witness) === "infix")) return orders;
  return lead ? orders : [...groups.slice(0, 1), ...orders];
}

function levelsOf(
  { body }: Definition,
  like: Production,
  witness: AmbiguousText,
  text: RascalText,
): Item[][] {
  const itemOf = (item: Item["body"]): Item => {
    const productions = alternativesOf(item).flatMap((it) => text.productionOf(it, like) ?? []);
    const operators = productions.filter((it) => fixityOf(it, witness) !== "atom");
    return {
      body: item,
      extent: item.extent,
      productions,
      // A group of references may stand for any operators.
      isOperator: operators.length > 0 || productions.length === 0,
      isInfix: operators.length > 0 && operators.every((it) => fixityOf(it, witness) === "infix"),
      associativity: modifierOf(item)?.associativity,
      convention: operators.length > 0 ? conventionOf(operators[0], witness) : undefined,
    };
  };
  const levels = body.kind === "priority" ? body.items : [body];
  return levels
    .map((level) => (level.kind === "choice" ? level.items : [level]))
    .flatMap((items) => (items.every((it) => "extent" in it) ? [items.map(itemOf)] : []));
}

const modifierOf = (body: Item["body"]): Modifier | undefined =>
  body.kind === "group" ? body.modifier : body.modifiers.at(0);

/** One level made into as many as its operators usually have, if all of them are well known. */
function byConvention(level: readonly Item[]): Run[][] | undefined {
  const operators = level.filter(({ isOperator }) => isOperator);
  if (operators.length < 3 || operators.some(({ convention }) => !convention)) return undefined;
  const ranks = [...new Set(operators.map(({ convention }) => convention!.rank))];
  const tiers = ranks
    .sort((a, b) => b - a)
    .map((rank): Run[] => {
      const items = operators.filter(({ convention }) => convention!.rank === rank);
      const declared = new Set(items.flatMap(({ associativity }) => associativity ?? []));
      if (declared.size > 1 || !items.every(({ isInfix }) => isInfix)) return [{ items }];
      return [{ items, associativity: [...declared].at(0) ?? items[0].convention!.associativity }];
    });
  const atoms = level.filter(({ isOperator }) => !isOperator);
  return atoms.length > 0 ? [[{ items: atoms }], ...tiers] : tiers;
}

/** The level with the relation in it, unless that would also order operators that are not in question. */
function rearranged(
  level: readonly Item[],
  { members, associativity }: Relation,
): Run[][] | undefined {
  const items = [
    ...new Set(
      members.map((member) => level.find(({ productions }) => productions.includes(member))!),
    ),
  ];
  const from = Math.min(...items.map((it) => level.indexOf(it)));
  const [head, rest] = [
    level.slice(0, from),
    level.slice(from).filter((it) => !items.includes(it)),
  ];
  if (associativity) {
    if (items.some((it) => (it.associativity ?? associativity) !== associativity)) return undefined;
    return [[{ items: head }, { items, associativity }, { items: rest }]];
  }
  if (items.length < 2 || level.some((it) => it.isOperator && !items.includes(it)))
    return undefined;
  const isBefore = (it: Item): boolean => level.indexOf(it) < level.indexOf(items[1]);
  return [
    [{ items: [...head, items[0], ...rest.filter(isBefore)] }],
    [{ items: [items[1], ...rest.filter((it) => !isBefore(it))] }],
  ];
}

/** Writes the tiers, with `>` between them, over the places that the level's items have now. */
function cureOf(level: readonly Item[], tiers: readonly Run[][]): Cure {
  const slots = tiers.flatMap((runs) =>
    runs
      .flatMap(({ items, associativity }) =>
        items.map((item, i) => ({ item, text: textIn({ items, associativity }, i) })),
      )
      .map((slot, i) => ({ ...slot, sign: i === 0 ? ">" : "|" })),
  );
  const changes = slots.flatMap(({ item, text }, i): Change[] => {
    const { extent } = level[i];
    // A comment goes with the alternative before it, and white space stays where it is.
    const [here, own] = [trailOf(extent), trailOf(item.extent)];
    const trailing = `${here}${own}`.trim() === "" ? here : own;
    const span = { ...extent, end: extent.end + here.length };
    const sign = span.source.span(span.end, span.end + 1);
    return [
      ...(textOf(span) === text + trailing ? [] : [{ span, text: text + trailing }]),
      ...(slots[i + 1]?.sign === ">" ? [{ span: sign, text: ">" }] : []),
    ];
  });
  const declaration = tiers
    .map((runs) =>
      runs
        .filter((run) => tiers.length > 1 || run.associativity)
        .flatMap(describeRun)
        .join(" | "),
    )
    .filter(Boolean)
    .join(" > ");
  const sort = level.flatMap(({ productions }) => productions)[0].lhs.name;
  return { kind: "order", declaration, advice: `declare \`${declaration}\` in ${sort}`, changes };
}

function describeRun({ items, associativity }: Run): string[] {
  const names = items.flatMap(({ productions, isOperator }) =>
    isOperator ? productions.map(nameOfRule) : [],
  );
  if (names.length === 0) return [];
  const joined = names.length > 1 ? `(${names.join(" | ")})` : names[0];
  return [associativity ? `${associativity} ${joined}` : joined];
}

/** An item's text in its run. In a group it does without a modifier that the group has. */
function textIn({ items, associativity }: Run, index: number): string {
  const { body, extent, associativity: own } = items[index];
  const text = textOf(extent);
  if (!associativity) return text;
  if (items.length === 1) return own ? text : `${associativity} ${text}`;
  const modifier = modifierOf(body);
  const [head, tail] = modifier
    ? [
        text.slice(0, modifier.span.start - extent.start),
        text.slice(modifier.span.end - extent.start).trimStart(),
      ]
    : ["", text];
  const bare = body.kind === "group" ? head + tail.slice(1, -1).replace(/^\s+/, "") : head + tail;
  return `${index === 0 ? `${associativity} (` : ""}${bare}${index === items.length - 1 ? ")" : ""}`;
}

/** A definition of its own that refers to the productions by label, and so orders nothing else. */
function separately(
  { members, associativity }: Relation,
  definition: Definition,
  text: RascalText,
): Cure {
  const [first, second] = members;
  if (!second) {
    const declaration = `${associativity} ${nameOfRule(first)}`;
    const advice = `declare ${quoted(declaration)} in ${first.lhs.name}`;
    return {
      kind: "order",
      declaration,
      advice,
      changes: [before(first.span, `${associativity} `)],
    };
  }
  const high = text.labelOf(first);
  const low = text.labelOf(second, [high.label]);
  const { name, parameters } = definition;
  const head =
    parameters.length > 0 ? `${name}[${parameters.map((it) => `&${it}`).join(", ")}]` : name;
  const body = associativity
    ? `${associativity} (:${high.label} | :${low.label})`
    : `:${high.label} > :${low.label}`;
  const declaration = `syntax ${head} = ${body};`;
  const changes = [...high.changes, ...low.changes];
  const advice = `${changes.length > 0 ? "label the two rules, and " : ""}add \`${declaration}\``;
  return {
    kind: "order",
    declaration,
    advice,
    changes: [...changes, lineAfter(extentOf(definition), declaration)],
  };
}
