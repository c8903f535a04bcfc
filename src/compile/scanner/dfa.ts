/** Builds the scanner's DFA. A state is the set of terms that are left to match, each with its label. */

import { DEAD, groupOf, type Dfa, type DfaState, type Step } from "../../runtime/scanning/dfa.js";
import type { Condition } from "../../text/condition.js";
import type { Budget } from "../../text/limits.js";
import { Alphabet, type Members } from "./alphabet.js";
import { Derivatives, type Derivative } from "./derivatives.js";
import type { Term, Terms } from "./terms.js";

export interface Thread {
  readonly label: number;
  readonly term: Term;
}

interface Labelled extends Derivative {
  readonly label: number;
}

/** The label of threads inside a routine, which ends by returning. */
const IN_ROUTINE = -1;
/** While the DFA is built, with the room that a growing array keeps. */
const BYTES_PER_CELL = 24;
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
  readonly #alphabet: Alphabet;
  /** For each group of characters. */
  readonly #derivatives: Derivatives[];
  readonly #states: (readonly Thread[])[] = [[]];
  readonly #stateByKey = new Map<string, DfaState>([["", DEAD]]);
  readonly #cells: number[] = [];
  readonly #steps: Step[] = [];
  readonly #stepByKey = new Map<string, number>();
  readonly #accepting = new Map<Term, boolean>();
  readonly #following = new Map<number, Members>();

  /** All terms must have been made. With `longest`, only the last match of the least label counts. */
  constructor(
    private readonly terms: Terms,
    private readonly budget: Budget,
    private readonly longest: boolean,
  ) {
    this.#alphabet = new Alphabet(terms.sets);
    this.#derivatives = this.#alphabet.samples.map((next) => new Derivatives(terms, next));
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
      bounds: this.#alphabet.bounds,
      groups: this.#alphabet.groups,
      ascii,
      cells: Int32Array.from(this.#cells),
      steps: this.#steps,
      routines,
    };
  }

  #explore(most: number): boolean {
    for (let i = this.#cells.length / this.#derivatives.length; i < this.#states.length; i++) {
      if (this.#states.length > most) return false;
      this.budget.poll();
      this.budget.check("dfa", this.#states.length, "states in the scanner's DFA");
      const cells = this.#states.length * this.#derivatives.length;
      this.budget.check("memory", (cells * BYTES_PER_CELL) / 2 ** 20, "MB in the scanner's DFA");
      this.#addRow(this.#states[i]);
    }
    return true;
  }

  /** Groups of characters that no thread tells apart share one cell, which is derived once. */
  #addRow(threads: readonly Thread[]): void {
    const sets = new Set<Members>();
    for (const { label, term } of threads) {
      for (const set of term.calls ? this.terms.sets : term.peeks)
        sets.add(this.#alphabet.membersOf(set));
      const following = this.#following.get(label);
      if (following && !term.consumes) sets.add(following);
    }
    const row = this.#cells.length;
    for (const [group, first] of this.#alphabet.representatives(sets).entries()) {
      if (first < group) {
        this.#cells.push(this.#cells[row + first]);
        continue;
      }
      const moves: Labelled[] = [];
      for (const { label, term } of threads) {
        for (const { does, rest, when } of this.#derivatives[group].movesOf(term))
          moves.push({ label, does, rest, when });
      }
      this.#cells.push(moves.length > 0 ? this.#cellFor(moves, group) : DEAD);
    }
  }

  /** The groups of characters that a term can begin with. */
  openingsOf(term: Term): Members {
    this.budget.poll();
    return Uint8Array.from(this.#derivatives, (it) =>
      Number(it.movesOf(term).some(({ does }) => does !== "accept")),
    );
  }

  /** Only text that begins in one of these ways can come right after a match with this label. */
  restrict(label: number, openings: readonly Members[]): void {
    this.budget.poll();
    const groups = new Uint8Array(this.#derivatives.length);
    for (const members of openings) for (let i = 0; i < groups.length; i++) groups[i] |= members[i];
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

  #cellFor(moves: readonly Labelled[], group: number): number {
    const open = moves.find(({ when }) => when.length > 0);
    if (open) return this.#branch(moves, open.when[0], group);

    const threadOf = ({ label, rest }: Labelled): Thread => ({ label, term: rest });
    const going = moves.filter(({ does }) => does === "consume");
    const next = this.#stateOf(going.map(threadOf));
    if (going.length === moves.length) return next;

    const ended = labelsOf(moves.filter(({ does }) => does === "accept"));
    const longer = going.filter(({ rest }) => this.#alwaysAccepts(rest));
    if (this.longest)
      return longer.length > 0 ? next : this.#step({ accepts: ended.slice(0, 1), next });
    // A match that nothing can follow is kept only if it is the last, so that an error comes after it.
    const accepts = ended.filter(
      (label) => this.#mayFollow(label, group) || !longer.some((move) => move.label === label),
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
    if (term.consumes) return false;
    if (!this.#accepting.has(term)) {
      const accepts = ({ does, when }: Derivative): boolean =>
        does === "accept" && when.length === 0;
      const always = this.#derivatives.every((it) => it.movesOf(term).some(accepts));
      this.#accepting.set(term, always);
    }
    return this.#accepting.get(term)!;
  }

  #branch(moves: readonly Labelled[], condition: Condition, group: number): number {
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

function labelsOf(moves: readonly Labelled[]): number[] {
  return [...new Set(moves.map(({ label }) => label))].sort((a, b) => a - b);
}
