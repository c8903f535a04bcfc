/**
 * Can a text be cut into a Rascal grammar's tokens in two ways? Two runs of the scanner's automaton
 * read the same characters, each taking only tokens that may follow its last one. What cannot be
 * decided from the characters next to a place is allowed both ways, so a "no" is certain.
 */

import { BitRows } from "../../compile/automaton/bitset.js";
import type { Grammar, Part } from "../../grammar/grammar.js";
import { DEAD, END_GROUP, groupOf, type Dfa, type DfaState } from "../../runtime/scanning/dfa.js";
import { END_OF_INPUT, kindOf, NO_ACTION, operandOf, SHIFT, FORK } from "../../runtime/tables.js";
import type { Column, ScannerlessTables, Tables } from "../../runtime/tables.js";
import { contains, type CharSet } from "../../text/charset.js";
import type { Condition } from "../../text/condition.js";
import { numbered } from "../search/terminal-classes.js";

/** Past this many steps the answer is that tokens may overlap. */
const MOST_STEPS = 1_000_000;
/** The character before the start of the input, and after its end. */
const EDGE = -1;

/** One way to read the text so far. `follow` names the tokens that may come after the last one. */
interface Run {
  readonly follow: number;
  readonly state: DfaState;
  /** In a token: the character before it. In layout: `undefined`. */
  readonly lead: number | undefined;
}

/** `apart`: the runs' tokens start at different places. `split`: they have cut the text differently. */
type Alignment = "together" | "apart" | "split";
type Pair = readonly [first: Run, second: Run, alignment: Alignment, previous: number];

/** Reading one character, before which a token may have `ended`, and with which one `began`. */
interface Transition {
  /** Missing where the input ends. */
  readonly run: Run | undefined;
  readonly ended: Column | undefined;
  readonly began: boolean;
}

interface Transitions {
  /** The tokens that the scanner matches up to the character, whatever comes of them. */
  readonly matched: Column[];
  readonly next: Transition[];
}

/**
 * The first tables are the whole ones, and the others may expect more tokens, as SLR ones do. A
 * scanner that `chooses` the longest match is misled by any rival, even one that leads nowhere.
 */
export function tokensMayOverlap(
  grammar: Grammar,
  all: readonly Tables[],
  chooses: boolean,
): boolean {
  const [{ scanning }] = all;
  if (scanning.kind === "lexer") return false;
  if (scanning.dfa.routines.length > 0) return true;
  const runs = new Runs(grammar, all, scanning);
  const seen = new Map<string, Pair>();
  const add = (...pair: Pair): void => {
    const key = `${keyOf(pair[0])}|${keyOf(pair[1])}|${pair[2]}|${pair[3]}`;
    if (!seen.has(key)) seen.set(key, pair);
  };
  for (const first of runs.starts)
    for (const second of runs.starts) add(first, second, "together", EDGE);

  let steps = 0;
  for (const [first, second, alignment, previous] of seen.values()) {
    for (const character of runs.alphabet) {
      if (++steps > MOST_STEPS) return true;
      const a = runs.moves(first, previous, character);
      const b = first === second ? a : runs.moves(second, previous, character);
      if (chooses && isOutmatched(a, b, alignment)) return true;
      for (const x of a.next) {
        for (const y of b.next) {
          // For a choice, the first run is the right one, and a shorter rival does no harm.
          if (chooses && x.ended === undefined && y.ended !== undefined) continue;
          const after = alignmentAfter(alignment, x, y);
          if (x.run && y.run) add(x.run, y.run, after, runs.asPrevious(character));
          else if (after === "split") return true;
        }
      }
    }
  }
  return false;
}

function alignmentAfter(alignment: Alignment, x: Transition, y: Transition): Alignment {
  if (alignment === "split" || x.ended !== y.ended) return "split";
  if (alignment === "apart") return x.ended === undefined ? "apart" : "split";
  return x.began === y.began ? "together" : "apart";
}

/** Does the second run match a token that ends no sooner than the first's, and is not the same? */
function isOutmatched(right: Transitions, { matched }: Transitions, alignment: Alignment): boolean {
  const differs = (rival: Column, { ended, run }: Transition): boolean => {
    const token = ended ?? (run ? undefined : END_OF_INPUT);
    return token !== undefined && (alignment === "apart" || token !== rival);
  };
  return matched.some(
    (rival) => alignment === "split" || right.next.some((move) => differs(rival, move)),
  );
}

const keyOf = ({ follow, state, lead }: Run): string => `${follow} ${state} ${lead}`;

class Runs {
  /** One character for each set that nothing tells apart, and the end of input. */
  readonly alphabet: number[];
  readonly starts: Run[];
  readonly #dfa: Dfa;
  readonly #follows: Set<Column>[];
  /** For each terminal, the first index in `#follows` of what may follow it. */
  readonly #followOf: number[];
  readonly #uses: Part[][];
  readonly #previous = new Map<number, number>();
  readonly #reachable = new Map<DfaState, Column[]>();

  constructor(
    grammar: Grammar,
    all: readonly Tables[],
    private readonly scanning: ScannerlessTables,
  ) {
    const dfa = (this.#dfa = scanning.dfa);
    const [whole] = all;
    const each = all.map(followers);
    this.#follows = grammar.terminals.map(
      ({ index }) => new Set(each.flatMap((it) => it.bits(index))),
    );
    const kinds = numbered(this.#follows.map((set) => [...set].join()));
    this.#followOf = kinds.map((kind) => kinds.indexOf(kind));
    this.starts = this.#layoutRuns(END_OF_INPUT);
    this.#uses = grammar.terminals.map(({ index }) =>
      whole.entries.some(({ symbol }) => symbol === whole.vocabulary.terminals[index])
        ? [{ symbol: grammar.terminals[index] }]
        : [],
    );
    const parts = grammar.productions.flatMap(({ rhs }) => rhs);
    for (const part of parts)
      if (part.symbol.kind === "terminal") this.#uses[part.symbol.index].push(part);

    const conditions = new Set([
      ...dfa.steps.flatMap(({ condition }) => condition ?? []),
      ...parts.flatMap(({ before = [], after = [] }) => [...before, ...after]),
    ]);
    const setsOf = (kind: Condition["kind"]): CharSet[] =>
      [...conditions].flatMap((it) => (it.kind === kind && "words" in it ? it.words.flat() : []));
    const [behind, ahead] = [setsOf("precede"), setsOf("follow")];
    const points = [...new Set([0, ...dfa.bounds, ...behind.flat(), ...ahead.flat()])];
    const among = (sets: CharSet[], point: number): string =>
      sets.map((set) => Number(contains(set, point))).join("");
    const bySignature = new Map(
      points.map((it) => [`${groupOf(dfa, it)} ${among(behind, it)} ${among(ahead, it)}`, it]),
    );
    this.alphabet = [...bySignature.values(), EDGE];
    const behinds = this.alphabet.map((point) => among(behind, point));
    for (const [i, point] of this.alphabet.entries())
      this.#previous.set(point, this.alphabet[behinds.indexOf(behinds[i])]);
  }

  /** Characters that no `<<` tells apart are remembered as one. */
  asPrevious(character: number): number {
    return this.#previous.get(character)!;
  }

  moves(start: Run, previous: number, character: number): Transitions {
    const moves: Transitions = { matched: [], next: [] };
    const todo: (Transition & { run: Run })[] = [{ run: start, ended: undefined, began: false }];
    for (const { run, ended, began } of todo) {
      const { follow, lead } = run;
      const wanted = (token: Column): boolean => this.#follows[follow].has(token);
      const { accepts, states } = this.#read(run.state, previous, character);
      for (const state of character === EDGE ? [] : states) {
        if (lead === undefined || this.#labelsFrom(state).some(wanted))
          moves.next.push({ run: { follow, state, lead }, ended, began });
      }
      if (lead !== undefined) {
        for (const token of began ? [] : accepts.filter(wanted)) {
          moves.matched.push(token);
          if (!this.#uses[token].some((use) => mayStand(use, lead, character))) continue;
          for (const next of this.#layoutRuns(token)) todo.push({ run: next, ended: token, began });
        }
      } else if (accepts.length > 0 || run.state === DEAD) {
        for (const state of this.scanning.tokenStarts)
          todo.push({ run: { follow, state, lead: previous }, ended, began: true });
        if (character !== EDGE || !wanted(END_OF_INPUT)) continue;
        moves.next.push({ run: undefined, ended, began });
        if (ended === undefined) moves.matched.push(END_OF_INPUT);
      }
    }
    return moves;
  }

  #layoutRuns(after: Column): Run[] {
    const follow = this.#followOf[after];
    return this.scanning.layouts.map((state) => ({ follow, state, lead: undefined }));
  }

  #read(
    from: DfaState,
    previous: number,
    character: number,
  ): { accepts: number[]; states: DfaState[] } {
    const { cells, steps } = this.#dfa;
    const found = { accepts: [] as number[], states: [] as DfaState[] };
    const group = character === EDGE ? END_GROUP : groupOf(this.#dfa, character);
    const todo = from === DEAD ? [] : [cells[from + group]];
    for (const cell of todo) {
      if (cell > DEAD) found.states.push(cell);
      if (cell >= DEAD) continue;
      const { condition, ifTrue, ifFalse, accepts, next } = steps[~cell];
      const holds = condition && verdictOn(condition, previous, character);
      if (condition && holds !== false) todo.push(ifTrue);
      if (condition && holds !== true) todo.push(ifFalse);
      if (condition) continue;
      found.accepts.push(...accepts);
      todo.push(next);
    }
    return found;
  }

  /** The tokens that can still be matched from a state. */
  #labelsFrom(start: DfaState): Column[] {
    let labels = this.#reachable.get(start);
    if (!labels) {
      const [states, found] = [new Set([start]), new Set<Column>()];
      for (const state of states) {
        for (const character of this.alphabet) {
          const read = this.#read(state, NaN, character);
          for (const label of read.accepts) found.add(label);
          for (const next of read.states) states.add(next);
        }
      }
      this.#reachable.set(start, (labels = [...found]));
    }
    return labels;
  }
}

/** Do the conditions on this use of a token allow it between these two characters? */
function mayStand({ before = [], after = [] }: Part, lead: number, next: number): boolean {
  return (
    before.every((condition) => verdictOn(condition, lead, NaN) !== false) &&
    after.every((condition) => verdictOn(condition, NaN, next) !== false)
  );
}

/** `undefined` where the two characters do not decide it. One that is not known is `NaN`. */
function verdictOn(condition: Condition, previous: number, next: number): boolean | undefined {
  if (!("words" in condition)) return undefined;
  const [character, end] = condition.kind === "follow" ? [next, 0] : [previous, -1];
  if (Number.isNaN(character)) return undefined;
  const open = condition.words.filter(
    (word) => word.length === 0 || (character !== EDGE && contains(word.at(end)!, character)),
  );
  if (open.length === 0) return condition.negated;
  return open.some(({ length }) => length <= 1) ? !condition.negated : undefined;
}

/** For each terminal, those with an action after it is shifted. For `$end`, those at the start. */
function followers({ actions, width, forks, displayNames, entries }: Tables): BitRows {
  const terminals = displayNames.length;
  const states = actions.length / width;
  const wanted = new BitRows(states, terminals);
  const follows = new BitRows(terminals, terminals);
  const shifts: [Column, number][] = entries.map(({ state }) => [END_OF_INPUT, state]);
  for (let state = 0; state < states; state++) {
    for (let terminal = 0; terminal < terminals; terminal++) {
      let action = actions[state * width + terminal];
      if (action !== NO_ACTION) wanted.add(state, terminal);
      // The shift is the first branch of a fork.
      if (kindOf(action) === FORK) action = forks[operandOf(action)];
      if (kindOf(action) === SHIFT) shifts.push([terminal, operandOf(action)]);
    }
  }
  for (const [terminal, state] of shifts) follows.addRow(terminal, state, wanted);
  return follows;
}
