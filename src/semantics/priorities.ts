/** Priorities as relations between productions: extracted from either family, then closed. */

import { leastFixpoint } from "../grammar/derives.js";
import type { Associativity, Declaration, Grammar, Group } from "../grammar/grammar.js";
import type { Nonterminal, Precedence, Priority, Production } from "../grammar/grammar.js";

/** A production, and the declaration that puts it above the next. */
interface Link {
  readonly production: Production;
  readonly declaration: Declaration;
}

/** Productions each of which is declared above the next, and the last above the first. */
type Cycle = readonly Link[];

/** The two ends of a shortest path down the order. The paths to the productions on it give the rest. */
interface Path {
  readonly first: Link;
  readonly last: Link;
}

type GroupsOf = Map<Production, Group[]>;

export class PriorityOrder {
  /** For each production in a priority: those declared directly below it, in the grammar's order. */
  readonly below = new Map<Production, Map<Production, Declaration>>();
  readonly priorities: readonly Priority[];
  /** Closed: groups of one associativity that share a member are one. */
  readonly groups: readonly Group[];
  readonly #groupsOf: GroupsOf = new Map();
  readonly #declaredOf: GroupsOf = new Map();
  readonly #paths = new Map<Production, Map<Production, Path>>();

  /** `relaxed` reads non-associativity as `left`, which is how safety is judged. */
  constructor(
    grammar: Grammar,
    readonly relaxed = false,
  ) {
    const translated = grammar.nonterminals.map(fromDirectives);
    this.priorities = [
      ...grammar.priorities,
      ...translated.flatMap(({ priorities }) => priorities),
    ];
    const declared = [...grammar.groups, ...translated.flatMap(({ groups }) => groups)];
    for (const group of declared) addToMembers(this.#declaredOf, group);
    this.groups = joined(declared, this.#declaredOf);
    for (const group of this.groups) addToMembers(this.#groupsOf, group);

    const peers = (side: readonly Production[]): Production[] => {
      const groups = new Set(side.flatMap((each) => this.#groupsOf.get(each) ?? []));
      return [...new Set([...groups].flatMap(({ members }) => members))].filter(
        (each) => !side.includes(each),
      );
    };
    // As in Rascal, a `>` also holds for the groups on either side of it, but not for both at once.
    for (const each of this.priorities) this.#addEdges(each.higher, each.lower, each);
    for (const each of this.priorities) {
      this.#addEdges(peers(each.higher), each.lower, each);
      this.#addEdges(each.higher, peers(each.lower), each);
    }
    for (const [higher, lower] of this.below)
      this.below.set(higher, new Map([...lower].sort(([a], [b]) => a.index - b.index)));
  }

  #addEdges(
    higher: readonly Production[],
    lower: readonly Production[],
    declaration: Declaration,
  ): void {
    for (const each of [...higher, ...lower])
      if (!this.below.has(each)) this.below.set(each, new Map());
    for (const edges of higher.map((each) => this.below.get(each)!))
      for (const each of lower) if (!edges.has(each)) edges.set(each, declaration);
  }

  /** If `higher > lower` in the closed order, the first declaration on the shortest path down. */
  above(higher: Production, lower: Production): Declaration | undefined {
    return this.#pathsFrom(higher).get(lower)?.first.declaration;
  }

  /** The groups that relate two productions: as declared, where one declaration names both. */
  groupsOf(a: Production, b: Production): Group[] {
    const shared = (groups: GroupsOf): Group[] =>
      groups.get(a)?.filter((group) => groups.get(b)?.includes(group)) ?? [];
    return shared(this.#groupsOf).map(
      (whole) =>
        shared(this.#declaredOf).find((it) => it.associativity === whole.associativity) ?? whole,
    );
  }

  read(associativity: Associativity): Associativity {
    return this.relaxed && associativity === "non-assoc" ? "left" : associativity;
  }

  /** One shortest cycle for each set of productions that are all above one another. */
  cycles(): Cycle[] {
    const productions = [...this.below.keys()];
    const acyclic = leastFixpoint(
      productions,
      (production) => production,
      (production) => [...this.below.get(production)!.keys()],
    );
    const cycles: Cycle[] = [];
    for (const production of productions.filter((each) => !acyclic.has(each))) {
      const known = ([first]: Cycle): unknown =>
        this.above(production, first.production) && this.above(first.production, production);
      if (!cycles.some(known) && this.above(production, production))
        cycles.push(this.#cycleFrom(production));
    }
    return cycles;
  }

  #cycleFrom(top: Production): Cycle {
    const paths = this.#pathsFrom(top);
    const links = [paths.get(top)!.last];
    while (links.at(-1)!.production !== top) links.push(paths.get(links.at(-1)!.production)!.last);
    return links.reverse();
  }

  /** The shortest path to each production below this one, breadth first. */
  #pathsFrom(top: Production): Map<Production, Path> {
    const known = this.#paths.get(top);
    if (known) return known;
    const paths = new Map<Production, Path>();
    const extend = (production: Production, first?: Link): void => {
      for (const [lower, declaration] of this.below.get(production) ?? []) {
        if (paths.has(lower)) continue;
        const last = { production, declaration };
        paths.set(lower, { first: first ?? last, last });
      }
    };
    extend(top);
    for (const [production, { first }] of paths) extend(production, first);
    this.#paths.set(top, paths);
    return paths;
  }
}

function addToMembers(groupsOf: GroupsOf, group: Group): void {
  for (const member of group.members)
    groupsOf.set(member, [...(groupsOf.get(member) ?? []), group]);
}

/** Joins the groups of one associativity that overlap. The last to add a member gives the place. */
function joined(declared: readonly Group[], groupsOf: GroupsOf): Group[] {
  const left = new Set(declared);
  return declared.flatMap((first) => {
    if (!left.delete(first)) return [];
    let whole = first;
    const members = new Set(first.members);
    for (const member of members) {
      for (const group of groupsOf.get(member)!) {
        if (group.associativity !== first.associativity || !left.delete(group)) continue;
        for (const each of group.members) members.add(each);
        if (members.size === group.members.length) whole = group;
        else if (members.size > whole.members.length)
          whole = { ...group, text: `${whole.text}, ${group.text}`, members: [...members] };
      }
    }
    return [whole];
  });
}

/** Within a nonterminal, rule precedence orders the productions, and each level is a group. */
function fromDirectives({ productions }: Nonterminal): { priorities: Priority[]; groups: Group[] } {
  const levels = [...new Set(productions.flatMap(({ precedence }) => precedence ?? []))];
  levels.sort((a, b) => b.level - a.level);
  const at = (level: Precedence): Production[] =>
    productions.filter(({ precedence }) => precedence === level);
  return {
    priorities: levels
      .slice(1)
      .map((lower, i) => ({ ...levels[i], higher: at(levels[i]), lower: at(lower) })),
    groups: levels.flatMap((level) => {
      const { associativity, text, span } = level;
      return associativity ? [{ associativity, text, span, members: at(level) }] : [];
    }),
  };
}
