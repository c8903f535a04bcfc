/** Builds the scanner's DFA. A state is the set of terms that are left to match, each with its label. */

import { DEAD, groupOf, type Dfa, type DfaState, type Step } from "../runtime/dfa.js";
import { contains, type CharSet } from "../text/charset.js";
import type { Condition } from "../text/condition.js";
import type { Budget } from "../text/limits.js";
import { lastAtMost } from "../text/source.js";
import { Derivatives, END, sameMoves, type Move } from "./derivatives.js";
import type { Term, Terms } from "./terms.js";

export interface Thread {
  readonly label: number;
  readonly term: Term;
}

interface LabelledMove extends Move {
  readonly label: number;
}

/** The label of threads inside a routine, which ends by returning. */
const IN_ROUTINE = -1;
const PLAIN: Step = {
  condition: null,
  ifTrue: DEAD,
  ifFalse: DEAD,
  accepts: [],
  calls: [],
  next: DEAD,
  alive: [],
};

export class DfaBuilder {
  readonly #alphabet: Pick<Dfa, "bounds" | "groups">;
  /** For each group of characters. */
  readonly #derivatives: Derivatives[];
  readonly #states: (readonly Thread[])[] = [[]];
  readonly #stateByKey = new Map<string, DfaState>([["", DEAD]]);
  readonly #cells: number[] = [];
  readonly #steps: Step[] = [];
  readonly #stepByKey = new Map<string, number>();
  readonly #kinds = new Map<Term, [group: number, kind: number][]>();
  readonly #accepting = new Map<Term, boolean>();
  readonly #following = new Map<number, Uint8Array>();

  /** All terms must have been made. With `longest`, only the last match of the least label counts. */
  constructor(
    private readonly terms: Terms,
    private readonly budget: Budget,
    private readonly longest: boolean,
  ) {
    const { samples, ...alphabet } = partition(terms.sets);
    this.#alphabet = alphabet;
    this.#derivatives = [END, ...samples].map((next) => new Derivatives(terms, next));
  }

  /** The state in which these threads start. */
  add(threads: readonly Thread[]): DfaState {
    const start = this.#stateOf(threads);
    this.#explore(Infinity);
    return start;
  }

  /** The same, but gives up if that takes more than so many new states. */
  tryAdd(threads: readonly Thread[], most: number): DfaState | undefined {
    const [states, cells, steps] = [this.#states.length, this.#cells.length, this.#steps.length];
    const start = this.#stateOf(threads);
    if (this.#explore(states + most)) return start;
    [this.#states.length, this.#cells.length, this.#steps.length] = [states, cells, steps];
    const firstNew = states * this.#derivatives.length;
    for (const [key, state] of this.#stateByKey)
      if (state >= firstNew) this.#stateByKey.delete(key);
    for (const [key, step] of this.#stepByKey) if (step >= steps) this.#stepByKey.delete(key);
    return undefined;
  }

  finish(): Dfa {
    const routines = this.terms.routines.map(({ body, rejects }) => {
      return { start: this.add([{ label: IN_ROUTINE, term: body }]), rejects };
    });
    this.#explore(Infinity);
    const ascii = Int32Array.from({ length: 128 }, (_, codePoint) =>
      groupOf(this.#alphabet, codePoint),
    );
    return {
      ...this.#alphabet,
      ascii,
      cells: Int32Array.from(this.#cells),
      steps: this.#steps,
      routines,
    };
  }

  #explore(most: number): boolean {
    for (let i = this.#cells.length / this.#derivatives.length; i < this.#states.length; i++) {
      if (this.#states.length > most) return false;
      if (i % 64 === 0) this.budget.poll();
      this.budget.check("dfa", this.#states.length, "states in the scanner's DFA");
      this.#addRow(this.#states[i]);
    }
    return true;
  }

  /** Most groups of characters move a state's threads alike, and such groups share one cell. */
  #addRow(threads: readonly Thread[]): void {
    const keys = this.#derivatives.map(() => "");
    for (const [index, { label, term }] of threads.entries()) {
      for (const [group, kind] of this.#kindsOfMove(term)) {
        keys[group] += ` ${index}:${kind}${this.#mayFollow(label, group) ? "" : "!"}`;
      }
    }
    const cells = new Map([["", DEAD]]);
    for (const [group, key] of keys.entries()) {
      if (!cells.has(key)) {
        const moves = threads.flatMap(({ label, term }) =>
          this.#derivatives[group]
            .movesOf(term)
            .map(({ does, rest, when }) => ({ label, does, rest, when })),
        );
        cells.set(key, this.#cellFor(moves, group));
      }
      this.#cells.push(cells.get(key)!);
    }
  }

  /** The groups on which a term moves, each with a number that is equal where the moves are. */
  #kindsOfMove(term: Term): readonly [group: number, kind: number][] {
    let kinds = this.#kinds.get(term);
    if (kinds) return kinds;
    const distinct: (readonly Move[])[] = [];
    kinds = [];
    for (const [group, derivatives] of this.#derivatives.entries()) {
      const moves = derivatives.movesOf(term);
      if (moves.length === 0) continue;
      const known = distinct.findIndex((others) => sameMoves(moves, others));
      kinds.push([group, known < 0 ? distinct.push(moves) - 1 : known]);
    }
    this.#kinds.set(term, kinds);
    return kinds;
  }

  /** Only these terms can come right after a match with this label. */
  restrict(label: number, followers: readonly Term[]): void {
    const groups = new Uint8Array(this.#derivatives.length);
    for (const term of followers) {
      for (const [group] of this.#kindsOfMove(term)) {
        groups[group] ||= Number(
          this.#derivatives[group].movesOf(term).some(({ does }) => does !== "accept"),
        );
      }
    }
    this.#following.set(label, groups);
  }

  #mayFollow(label: number, group: number): boolean {
    return this.#following.get(label)?.[group] !== 0;
  }

  #stateOf(threads: readonly Thread[]): DfaState {
    const byKey = new Map(threads.map((thread) => [`${thread.label}:${thread.term.id}`, thread]));
    const key = [...byKey.keys()].sort().join();
    let state = this.#stateByKey.get(key);
    if (state === undefined) {
      state = (this.#states.push([...byKey.values()]) - 1) * this.#derivatives.length;
      this.#stateByKey.set(key, state);
    }
    return state;
  }

  #cellFor(moves: readonly LabelledMove[], group: number): number {
    const open = moves.find(({ when }) => when.length > 0);
    if (open) return this.#branch(moves, open.when[0], group);

    const threadOf = ({ label, rest }: LabelledMove): Thread => ({ label, term: rest });
    const going = moves.filter(({ does }) => does === "consume");
    const next = this.#stateOf(going.map(threadOf));
    if (going.length === moves.length) return next;

    const ended = labelsOf(moves.filter(({ does }) => does === "accept"));
    const outdoing = going.filter(({ rest }) => this.#alwaysAccepts(rest));
    if (this.longest)
      return outdoing.length > 0 ? next : this.#step({ accepts: ended.slice(0, 1), next });
    // A match that nothing can follow is kept only if it is the last, so that an error comes after it.
    const accepts = ended.filter(
      (label) => this.#mayFollow(label, group) || !outdoing.some((move) => move.label === label),
    );
    const calls = moves.flatMap((move) =>
      typeof move.does === "number"
        ? [{ routine: move.does, then: this.#stateOf([threadOf(move)]) }]
        : [],
    );
    if (accepts.length + calls.length === 0) return next;
    return this.#step({
      accepts,
      calls,
      next,
      alive: labelsOf(going).filter((label) => label !== IN_ROUTINE),
    });
  }

  #alwaysAccepts(term: Term): boolean {
    if (!this.#accepting.has(term)) {
      const accepts = ({ does, when }: Move): boolean => does === "accept" && when.length === 0;
      this.#accepting.set(
        term,
        this.#derivatives.every((it) => it.movesOf(term).some(accepts)),
      );
    }
    return this.#accepting.get(term)!;
  }

  #branch(moves: readonly LabelledMove[], condition: Condition, group: number): number {
    const granted = moves.map((move) => ({
      ...move,
      when: move.when.filter((it) => it !== condition),
    }));
    const denied = moves.filter(({ when }) => !when.includes(condition));
    const [ifTrue, ifFalse] = [this.#cellFor(granted, group), this.#cellFor(denied, group)];
    return ifTrue === ifFalse ? ifTrue : this.#step({ condition, ifTrue, ifFalse });
  }

  #step(fields: Partial<Step>): number {
    const key = JSON.stringify(fields);
    if (!this.#stepByKey.has(key)) {
      this.#stepByKey.set(key, this.#steps.push({ ...PLAIN, ...fields }) - 1);
      this.budget.check("dfa", this.#steps.length / 4, "states in the scanner's DFA");
    }
    return ~this.#stepByKey.get(key)!;
  }
}

function labelsOf(moves: readonly LabelledMove[]): number[] {
  return [...new Set(moves.map(({ label }) => label))].sort((a, b) => a - b);
}

/** Groups the characters that no set tells apart, from group 1 on, and gives a sample of each. */
function partition(
  sets: readonly CharSet[],
): Pick<Dfa, "bounds" | "groups"> & { samples: number[] } {
  const bounds = Int32Array.from(new Set([0, ...sets.flat()])).sort();
  const members = Array.from(bounds, () => "");
  for (const [index, set] of sets.entries()) {
    for (
      let at = lastAtMost(bounds, set[0]);
      at < bounds.length && bounds[at] < set.at(-1)!;
      at++
    ) {
      if (contains(set, bounds[at])) members[at] += ` ${index}`;
    }
  }
  const samples: number[] = [];
  const byMembers = new Map<string, number>();
  const groups = bounds.map((bound, at) => {
    if (!byMembers.has(members[at])) byMembers.set(members[at], samples.push(bound));
    return byMembers.get(members[at])!;
  });
  return { bounds, groups, samples };
}
