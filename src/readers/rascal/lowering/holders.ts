/** Finds the terms that hold `syntax` sorts, and the recursive lexicals among them. */

import { remembered } from "../memo.js";
import { innerUses, type Term } from "./terms.js";

type Neighbours = (term: Term) => readonly Term[];

export interface Holders {
  /** The `syntax` sorts, and whatever holds one other than in layout. */
  readonly all: ReadonlySet<Term>;
  /** Those on a cycle that passes no `syntax` sort, or on the way from one such cycle to another. */
  readonly recursive: ReadonlySet<Term>;
}

export function holdersAmong(terms: Iterable<Term>): Holders {
  const all = new Set<Term>();
  const users = new Map<Term, Term[]>();
  const inner: Neighbours = (term) => innerUses(term).map((use) => use.term);
  const outer: Neighbours = (term) => users.get(term) ?? [];
  for (const term of terms) {
    if (term.kind === "syntax") all.add(term);
    if (term.kind === "layout") continue;
    for (const used of inner(term)) remembered(users, used, () => []).push(term);
  }
  for (const holder of all) for (const user of outer(holder)) all.add(user);

  const recursive = new Set([...all].filter(({ kind }) => kind !== "syntax"));
  dropDeadEnds(recursive, inner, outer);
  dropDeadEnds(recursive, outer, inner);
  return { all, recursive };
}

/** Removes the terms from which every path `ahead` soon leaves the set. */
function dropDeadEnds(terms: Set<Term>, ahead: Neighbours, behind: Neighbours): void {
  const ways = new Map([...terms].map((t) => [t, ahead(t).filter((n) => terms.has(n)).length]));
  const dead = [...terms].filter((term) => ways.get(term) === 0);
  for (const term of dead) {
    terms.delete(term);
    for (const other of behind(term).filter((each) => terms.has(each))) {
      ways.set(other, ways.get(other)! - 1);
      if (ways.get(other) === 0) dead.push(other);
    }
  }
}
