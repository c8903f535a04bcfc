/** A scannerless grammar's DFA, seen as one automaton that reads layout and tokens in every way. */

import type { Grammar, GrammarSymbol, Part } from "../../grammar/grammar.js";
import { DEAD, END_GROUP, groupOf, type DfaState } from "../../runtime/scanning/dfa.js";
import { END_OF_INPUT, type Column, type ScannerlessTables } from "../../runtime/tables.js";
import type { Condition } from "../../text/condition.js";
import { Lookaround, type Letter } from "./lookaround.js";

/** Where one reading of a text stands. Equal runs are one object. */
export interface Run {
  readonly id: number;
  /** `DEAD` right after a token. */
  readonly state: DfaState;
  /** In a token, the letter before it. In layout, `IN_GAP`. */
  readonly lead: Letter;
  /** A bit for each layout that has read some text since the last token. */
  readonly layouts: number;
  /** In a recursive pattern, the state to which its outermost call returns. Otherwise `DEAD`. */
  readonly caller: DfaState;
  readonly options: (readonly Option[] | undefined)[];
}

export const IN_GAP = -1;

/** What a run can do on seeing a letter. Only `read` consumes it. */
export interface Option {
  readonly kind: "read" | "token" | "call" | "return";
  /** For a `return`, this is the run if the call was the outermost. */
  readonly run: Run;
  readonly token?: Column;
  readonly assumes: readonly Assumption[];
}

type Assumption = readonly [condition: Condition, holds: boolean];

/** What one cell of the DFA does, once its conditions have been answered. */
interface Outcome {
  readonly accepts: readonly number[];
  readonly calls: readonly { readonly routine: number; readonly then: DfaState }[];
  readonly next: DfaState;
  readonly assumes: readonly Assumption[];
}

export class ScannerRuns {
  readonly lookaround: Lookaround;
  readonly afterToken: Run;
  readonly #runs = new Map<string, Run>();
  readonly #groups: number[];
  /** For each terminal, its uses with different conditions. */
  readonly #uses: Pick<Part, "before" | "after">[][];
  readonly #tracksLead: boolean;
  readonly #tokensFrom = new Map<DfaState, readonly Column[]>();
  /** For each state of a recursive pattern, where it can return to from a call that is not outermost. */
  readonly #returns = new Map<DfaState, DfaState[]>();

  constructor(
    grammar: Grammar,
    root: GrammarSymbol,
    private readonly scanning: ScannerlessTables,
  ) {
    const { dfa } = scanning;
    const parts: Part[] = [{ symbol: root }, ...grammar.productions.flatMap(({ rhs }) => rhs)];
    const uses = grammar.terminals.map(() => new Map<string, Part>());
    for (const part of parts.filter(({ symbol }) => symbol.kind === "terminal"))
      uses[part.symbol.index].set(JSON.stringify([part.before ?? [], part.after ?? []]), part);
    this.#uses = uses.map((it) => (it.size === 0 || it.has("[[],[]]") ? [{}] : [...it.values()]));
    const before = this.#uses.flat().flatMap((use) => use.before ?? []);
    const after = this.#uses.flat().flatMap((use) => use.after ?? []);
    const inPatterns = dfa.steps.flatMap(({ condition }) => condition ?? []);
    const conditions = [...new Set([...before, ...after, ...inPatterns])];
    this.#tracksLead = before.length > 0;
    this.lookaround = new Lookaround(conditions, dfa.bounds, (point) => groupOf(dfa, point));
    this.#groups = this.lookaround.characters.map((point) =>
      point < 0 ? END_GROUP : groupOf(dfa, point),
    );
    this.afterToken = this.#run(DEAD, IN_GAP, 0, DEAD);
    this.#findReturns();
  }

  optionsOf(run: Run, previous: Letter, letter: Letter): readonly Option[] {
    const lead = this.#tracksLead && run.lead === IN_GAP ? previous : 0;
    return (run.options[lead * this.#groups.length + letter] ??= this.#options(run, lead, letter));
  }

  /** The runs that a `return` leads to, if its call was not the outermost. */
  innerReturnsOf({ state, lead, layouts, caller }: Run): Run[] {
    return (this.#returns.get(state) ?? []).map((then) => this.#run(then, lead, layouts, caller));
  }

  /** For each use of the token that can stand where the run began it, the conditions at its end. */
  conditionsAfter({ lead }: Run, token: Column): (readonly Condition[])[] {
    const mayHold = (it: Condition): boolean => this.lookaround.holdsAfter(lead, it) !== false;
    return this.#uses[token]
      .filter(({ before = [] }) => before.every(mayHold))
      .map(({ after = [] }) => after);
  }

  /** The tokens that a run inside a token can still end with. */
  tokensFrom({ state, caller }: Run): readonly Column[] {
    const start = caller === DEAD ? state : caller;
    let tokens = this.#tokensFrom.get(start);
    if (!tokens) {
      tokens = [...new Set(this.#outcomesFrom(start).flatMap(({ accepts }) => accepts))];
      this.#tokensFrom.set(start, tokens);
    }
    return tokens;
  }

  #options(start: Run, lead: Letter, letter: Letter): Option[] {
    const { layouts, tokenStarts, layoutsBefore, dfa } = this.scanning;
    const options: Option[] = [];
    const fits = (token: Column, run: Run): boolean => (run.layouts & ~layoutsBefore[token]) === 0;
    const afterGap = (run: Run, assumes: readonly Assumption[]): void => {
      if (letter === this.lookaround.edge) {
        const end = { kind: "read", run: this.afterToken, token: END_OF_INPUT, assumes } as const;
        if (fits(END_OF_INPUT, run)) options.push(end);
      } else for (const state of tokenStarts) visit({ ...run, state, lead }, assumes, true);
    };
    const inLayouts = (run: Run, assumes: readonly Assumption[]): void => {
      for (const [i, state] of layouts.entries()) {
        if (state === DEAD) afterGap(run, assumes);
        else visit({ ...run, state }, assumes, true, 1 << i);
      }
    };
    const visit = (run: Run, known: readonly Assumption[], isNew: boolean, bit = 0): void => {
      const moved = (state: DfaState, caller = run.caller): Run =>
        this.#run(state, run.lead, run.layouts | bit, caller);
      for (const { accepts, calls, next, assumes: own } of this.#outcomes(run.state, letter)) {
        const assumes = [...known, ...own];
        if (next !== DEAD) options.push({ kind: "read", run: moved(next), assumes });
        for (const { routine, then } of calls) {
          const inside = moved(
            dfa.routines[routine].start,
            run.caller === DEAD ? then : run.caller,
          );
          options.push({ kind: "call", run: inside, assumes });
        }
        if (accepts.length === 0) continue;
        if (run.caller !== DEAD)
          options.push({ kind: "return", run: moved(run.caller, DEAD), assumes });
        else if (run.lead === IN_GAP) {
          afterGap(run, assumes);
          // With several layouts, a gap may be a row of them.
          if (!isNew && layouts.length > 1) inLayouts(run, assumes);
        } else {
          for (const token of isNew ? [] : accepts.filter((it) => fits(it, run)))
            options.push({ kind: "token", run: this.afterToken, token, assumes });
        }
      }
    };
    if (start.state === DEAD) inLayouts(start, []);
    else visit(start, [], false);
    const keyOf = ({ kind, run, token, assumes }: Option): string =>
      `${kind} ${run.id} ${token} ${assumes.length > 0 ? JSON.stringify(assumes) : ""}`;
    return options.length < 2 ? options : [...new Map(options.map((o) => [keyOf(o), o])).values()];
  }

  #outcomes(state: DfaState, letter: Letter): Outcome[] {
    const { cells, steps } = this.scanning.dfa;
    const outcomes: Outcome[] = [];
    const todo: [number, Assumption[]][] = [[cells[state + this.#groups[letter]], []]];
    for (const [cell, assumes] of todo) {
      if (cell > DEAD) outcomes.push({ accepts: [], calls: [], next: cell, assumes });
      if (cell >= DEAD) continue;
      const { condition, ifTrue, ifFalse, accepts, calls, next } = steps[~cell];
      if (condition)
        todo.push(
          [ifTrue, [...assumes, [condition, true]]],
          [ifFalse, [...assumes, [condition, false]]],
        );
      else outcomes.push({ accepts, calls, next, assumes });
    }
    return outcomes;
  }

  /** The outcomes that accept or call, in every state that can follow within one pattern. */
  #outcomesFrom(start: DfaState, states = new Set<DfaState>()): Outcome[] {
    const { cells } = this.scanning.dfa;
    const found: Outcome[] = [];
    const seen = new Set<number>();
    states.add(start);
    for (const state of states) {
      for (const [letter, group] of this.#groups.entries()) {
        const cell = cells[state + group];
        if (cell > DEAD) states.add(cell);
        if (cell >= DEAD || seen.has(cell)) continue;
        seen.add(cell);
        for (const outcome of this.#outcomes(state, letter)) {
          found.push(outcome);
          for (const next of [outcome.next, ...outcome.calls.map(({ then }) => then)])
            if (next !== DEAD) states.add(next);
        }
      }
    }
    return found;
  }

  #findReturns(): void {
    const bodies = this.scanning.dfa.routines.map(({ start }) => {
      const states = new Set<DfaState>();
      return { states, calls: this.#outcomesFrom(start, states).flatMap(({ calls }) => calls) };
    });
    const calls = bodies.flatMap((body) => body.calls);
    for (const [index, { states }] of bodies.entries()) {
      const returns = calls.filter(({ routine }) => routine === index).map(({ then }) => then);
      for (const state of states)
        this.#returns.set(state, [...new Set([...(this.#returns.get(state) ?? []), ...returns])]);
    }
  }

  #run(state: DfaState, lead: Letter, layouts: number, caller: DfaState): Run {
    // With one layout, every token may follow it.
    if (this.scanning.layouts.length === 1) layouts = 0;
    const key = `${state} ${lead} ${layouts} ${caller}`;
    let run = this.#runs.get(key);
    if (!run) {
      run = { id: this.#runs.size, state, lead, layouts, caller, options: [] };
      this.#runs.set(key, run);
    }
    return run;
  }
}
