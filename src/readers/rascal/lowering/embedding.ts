/** Finds the terms that embed `syntax` sorts, such as a string with interpolated expressions. */

import { leastFixpoint } from "../../../grammar/derives.js";
import { remembered } from "../memo.js";
import { innerUses, type Term } from "./terms.js";

export interface Embedding {
  /** The `syntax` sorts, and whatever contains one other than in layout. */
  readonly all: ReadonlySet<Term>;
  /** Those on a cycle that passes no `syntax` sort, or on a path from one such cycle to another. */
  readonly recursive: ReadonlySet<Term>;
}

export function embeddingTerms(terms: readonly Term[]): Embedding {
  const users = new Map<Term, Term[]>();
  const inner = (term: Term): Term[] => innerUses(term).map((use) => use.term);
  const outer = (term: Term): Term[] => users.get(term) ?? [];
  for (const term of terms.filter(({ kind }) => kind !== "layout"))
    for (const used of inner(term)) remembered(users, used, () => []).push(term);
  const all = new Set(terms.filter(({ kind }) => kind === "syntax"));
  for (const term of all) for (const user of outer(term)) all.add(user);

  const recursive = new Set([...all].filter(({ kind }) => kind !== "syntax"));
  for (const next of [inner, outer]) {
    const successors = (term: Term): Term[] => next(term).filter((each) => recursive.has(each));
    for (const acyclic of leastFixpoint([...recursive], (term) => term, successors))
      recursive.delete(acyclic);
  }
  return { all, recursive };
}
