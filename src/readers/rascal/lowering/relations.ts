/** Collects the priorities and associativity groups of `syntax` sorts. */

import type { Group, Priority, Production } from "../../../grammar/grammar.js";
import type { Diagnostics } from "../../../text/diagnostic.js";
import { quoted } from "../../../text/excerpt.js";
import { textOf, type Span } from "../../../text/source.js";
import { remembered } from "../memo.js";
import { innerBodies, modifiersOf, piecesOf } from "../syntax/syntax.js";
import type { Alternative, Body, Definition, Modifier } from "../syntax/syntax.js";

type Chain = Extract<Body, { kind: "priority" }>;
type MembersOf = (body: Body) => Production[];

/** More productions than this on one side of a declaration are not all named in its text. */
const MOST_NAMED = 4;

export class Relations {
  readonly priorities: Priority[] = [];
  readonly groups: Group[] = [];

  constructor(private readonly diagnostics: Diagnostics) {}

  /** Adds those of one sort, given the production for each of its alternatives. */
  add(definitions: readonly Definition[], productions: ReadonlyMap<Alternative, Production>): void {
    const all = [...new Set(productions.values())];
    const labelled = new Map<string | undefined, Production[]>();
    for (const each of all) remembered(labelled, each.label, () => []).push(each);
    const membersOf: MembersOf = (body) => {
      const members = piecesOf(body).flatMap((piece) => {
        if (piece.kind === "reference") return labelled.get(piece.label) ?? [];
        return piece.kind === "alternative" ? [productions.get(piece)!] : [];
      });
      return [...new Set(members)];
    };
    const visit = (body: Body): void => {
      if (body.kind === "group") {
        this.#addGroup(body.modifier, membersOf(body), body.extent);
        return this.#warnOfLost(body.modifier, body.item);
      }
      if (body.kind === "priority") this.#addChain(body, membersOf, all);
      if (body.kind === "alternative") {
        for (const modifier of body.modifiers)
          this.#addGroup(modifier, membersOf(body), body.extent);
      }
      innerBodies(body).forEach(visit);
    };
    for (const { body } of definitions) visit(body);
  }

  /** Rascal flattens whatever is inside a group to a plain choice. */
  #warnOfLost(outer: Modifier, inside: Body): void {
    const lose = (span: Span): void =>
      this.diagnostics.warn(
        span,
        `${quoted(textOf(span))} is ignored inside ${quoted(`${textOf(outer.span)} (…)`)}, as it is in Rascal`,
        "all members of a group have one level and one associativity: move this one out of it",
      );
    for (const piece of piecesOf(inside)) {
      if (piece.kind === "priority") piece.marks.forEach(lose);
      for (const { associativity, span } of modifiersOf(piece))
        if (associativity !== outer.associativity) lose(span);
    }
  }

  /** A level that is just `...` holds the productions that the chain does not mention. */
  #addChain(chain: Chain, membersOf: MembersOf, all: readonly Production[]): void {
    const others = (): Production[] => {
      const mentioned = new Set(membersOf(chain));
      return all.filter((each) => !mentioned.has(each));
    };
    let higher: Production[] = [];
    chain.items.forEach((level, index) => {
      const lower = level.kind === "others" ? others() : membersOf(level);
      if (lower.length === 0) return;
      if (higher.length > 0) {
        const text = `${describe(higher)} > ${describe(lower)}`;
        this.priorities.push({ higher, lower, text, span: chain.marks[index - 1] });
      }
      higher = lower;
    });
  }

  #addGroup({ associativity, span }: Modifier, members: readonly Production[], extent: Span): void {
    if (members.length === 0) return;
    const text = `${textOf(span)} ${describe(members)}`;
    this.groups.push({ associativity, members, text, span, extent });
  }
}

function describe(productions: readonly Production[]): string {
  const names = productions
    .slice(0, MOST_NAMED)
    .map(({ label, rhs }) => label ?? (rhs.map(({ symbol }) => symbol.name).join(" ") || "()"));
  if (productions.length > MOST_NAMED) names.push("…");
  return names.length > 1 ? `(${names.join(" | ")})` : names[0];
}
