/** Priorities as relations between productions: extracted from either family, then closed. */

import { DirectedGraph } from "graphology";
import type {
  Associativity,
  Declaration,
  Grammar,
  Group,
  Nonterminal,
} from "../grammar/grammar.js";
import type { Precedence, Priority, Production } from "../grammar/grammar.js";

/** A node's key is its production's index, and an edge leads from the higher to the lower. */
export type PriorityGraph = DirectedGraph<{ production: Production }, { declaration: Declaration }>;

/** Productions each of which is declared above the next, and the last above the first. */
export type Cycle = readonly {
  readonly production: Production;
  readonly declaration: Declaration;
}[];

export class PriorityOrder {
  readonly graph: PriorityGraph = new DirectedGraph();
  readonly priorities: readonly Priority[];
  readonly groups: readonly Group[];
  readonly #groupsOf = new Map<Production, Group[]>();
  readonly #paths = new Map<Production, Map<Production, Cycle>>();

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
    this.groups = [...grammar.groups, ...translated.flatMap(({ groups }) => groups)];
    for (const declaration of this.priorities) {
      const higher = declaration.higher.map((production) => this.#node(production));
      const lower = declaration.lower.map((production) => this.#node(production));
      for (const from of higher)
        for (const to of lower) this.graph.mergeEdge(from, to, { declaration });
    }
    for (const group of this.groups) {
      for (const member of group.members)
        this.#groupsOf.set(member, [...(this.#groupsOf.get(member) ?? []), group]);
    }
  }

  #node(production: Production): string {
    return this.graph.mergeNode(production.index, { production })[0];
  }

  /** If `higher > lower` in the closed order, the first declaration on the shortest way down. */
  above(higher: Production, lower: Production): Declaration | undefined {
    return this.#pathsFrom(higher).get(lower)?.[0].declaration;
  }

  /** The groups that relate two productions. Against itself, a member's own modifier comes first. */
  groupsOf(a: Production, b: Production): Group[] {
    const shared = this.#groupsOf.get(a)?.filter(({ members }) => members.includes(b)) ?? [];
    const own = shared.filter(({ members }) => members.length === 1);
    return own.length > 0 ? own : shared;
  }

  read(associativity: Associativity): Associativity {
    return this.relaxed && associativity === "non-assoc" ? "left" : associativity;
  }

  /** One shortest cycle for each set of productions that are all above one another. */
  cycles(): Cycle[] {
    const cycles: Cycle[] = [];
    for (const { attributes } of this.graph.nodeEntries()) {
      const { production } = attributes;
      const cycle = this.#pathsFrom(production).get(production);
      const known = ([first]: Cycle): unknown =>
        this.above(production, first.production) && this.above(first.production, production);
      if (cycle && !cycles.some(known)) cycles.push(cycle);
    }
    return cycles;
  }

  /** The shortest path to each production below this one, breadth first. */
  #pathsFrom(top: Production): Map<Production, Cycle> {
    const known = this.#paths.get(top);
    if (known) return known;
    const paths = new Map<Production, Cycle>();
    const extend = (production: Production, path: Cycle): void =>
      this.graph.forEachOutEdge(
        production.index,
        (_edge, { declaration }, _from, _to, _source, target) => {
          if (!paths.has(target.production))
            paths.set(target.production, [...path, { production, declaration }]);
        },
      );
    if (this.graph.hasNode(top.index)) extend(top, []);
    for (const [production, path] of paths) extend(production, path);
    this.#paths.set(top, paths);
    return paths;
  }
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
