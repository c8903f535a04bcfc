/** Short texts that a scanner's DFA matches, found by a breadth-first search. */

import { DEAD, END_GROUP, type Dfa, type DfaState } from "./dfa.js";

/** The characters to try first. Those of a name, a number and a string come before the others. */
const PREFERRED = [/x/, /[0X"]/, /[a-z]/, /\w/, /[!-~]/, / /, /^/];
/** Two tell a token with one text from a token with many. */
const TEXTS_PER_STATE = 2;

/** For each label, its shortest text, and a second that differs in more than case if it has one. */
export function samplesOf(dfa: Dfa, starts: readonly DfaState[]): Map<number, string[]> {
  const groups = charactersOf(dfa);
  const routines: (string | undefined)[] = [];
  const search = (from: readonly DfaState[]): Map<number, string[]> => {
    const found = new Map<number, string[]>();
    const reached = new Map<DfaState, string[]>();
    const queue: [DfaState, string][] = [];
    const reach = (state: DfaState, text: string): void => {
      if (state !== DEAD && addTo(reached, state, text)) queue.push([state, text]);
    };
    // Conditions look at text that is not there yet, so both their outcomes are followed.
    const follow = (cell: number, text: string, characters: readonly string[]): void => {
      if (cell >= 0) return characters.forEach((character) => reach(cell, text + character));
      const { condition, ifTrue, ifFalse, accepts, calls, next } = dfa.steps[~cell];
      for (const label of accepts) addTo(found, label, text);
      for (const { routine, then } of calls)
        if (routines[routine] !== undefined) reach(then, text + routines[routine]);
      for (const target of condition ? [ifTrue, ifFalse] : [next]) follow(target, text, characters);
    };
    for (const state of from) reach(state, "");
    for (const [state, text] of queue)
      for (const [group, characters] of groups)
        if (dfa.cells[state + group] !== DEAD) follow(dfa.cells[state + group], text, characters);
    return found;
  };
  for (let known = -1, now = 0; now > known; now = routines.filter(Boolean).length) {
    known = now;
    for (const [i, { start }] of dfa.routines.entries())
      routines[i] ??= [...search([start]).values()].at(0)?.[0];
  }
  return search(starts);
}

/** Adds a text to those of a key, unless it has enough or has this one. */
export function addTo<Key>(texts: Map<Key, string[]>, key: Key, text: string): boolean {
  const known = texts.get(key) ?? [];
  if (known.length >= TEXTS_PER_STATE || known[0]?.toLowerCase() === text.toLowerCase())
    return false;
  texts.set(key, [...known, text]);
  return true;
}

/** Some characters of each group, in the order in which to try them. */
function charactersOf({ ascii, bounds, groups }: Dfa): Map<number, string[]> {
  const all = Array.from(ascii, (group, code) => [group, String.fromCharCode(code)] as const);
  const rank = ([, character]: (typeof all)[number]): number =>
    PREFERRED.findIndex((kind) => kind.test(character));
  all.sort((a, b) => rank(a) - rank(b));
  for (const [i, bound] of bounds.entries())
    for (const code of [bound, bound + 1])
      if (code < (bounds[i + 1] ?? 0x110000)) all.push([groups[i], String.fromCodePoint(code)]);
  const characters = new Map<number, string[]>([[END_GROUP, []]]);
  for (const [group, character] of all) addTo(characters, group, character);
  return characters;
}
