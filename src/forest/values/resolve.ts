/** Finds the action for each production and terminal, once, before any of them runs. */

import { CoppiceError } from "../../text/diagnostic.js";
import { quoted } from "../../text/excerpt.js";
import { listed } from "../../text/options.js";
import type { ProductionInfo, Vocabulary } from "../vocabulary.js";
import type { Action } from "./actions.js";
import type { ValueStack } from "./reduction.js";

/** How a production gets its value: by its action, by its builder, or from its children alone. */
export const CALL = 0;
export const BUILD = 1;
export const GATHER = 2;
/** If it has one child, that one's value can stay where it is. */
export const FORWARD = 3;
/** It has no value: those of its children take its place. */
export const INLINE = 4;

export interface Resolved {
  readonly vocabulary: Vocabulary;
  /** For each production, one of the above. */
  readonly kinds: Uint8Array;
  readonly productions: readonly (Action | undefined)[];
  readonly terminals: readonly (Action | undefined)[];
  /** The AST's. They read the stack of values in place, and have no effects. */
  readonly astBuilders?: readonly ((run: ValueStack) => unknown)[];
}

/** What can have an action, by name: the productions of a nonterminal, or else a terminal. */
type Targets = ReadonlyMap<string, readonly number[] | number>;

const targetsByVocabulary = new WeakMap<Vocabulary, Targets>();

export function targetsOf(vocabulary: Vocabulary): Targets {
  const known = targetsByVocabulary.get(vocabulary);
  if (known) return known;
  const targets = new Map<string, number[] | number>();
  vocabulary.productions.forEach(({ symbol, shape }, production) => {
    if (shape !== "node" && shape !== "token") return;
    if (!targets.has(symbol)) targets.set(symbol, []);
    (targets.get(symbol) as number[]).push(production);
  });
  vocabulary.terminals.forEach((name, terminal) => {
    if (terminal > 0 && !targets.has(name)) targets.set(name, terminal);
  });
  targetsByVocabulary.set(vocabulary, targets);
  return targets;
}

export function ruleKey({ rule }: ProductionInfo): string {
  return rule || "%empty";
}

/** To resolve actions takes longer than a short parse. `seen` has the keys and values they had then. */
const resolvedBefore = new WeakMap<object, { resolved: Resolved; seen: unknown[] }>();

export function resolveActions(vocabulary: Vocabulary, actions: unknown): Resolved {
  const before = resolvedBefore.get(actions as object);
  const isSame = before?.resolved.vocabulary === vocabulary && isUnchanged(actions, before.seen);
  if (isSame) return before.resolved;
  const resolved = resolve(vocabulary, actions);
  const seen = Object.entries(actions as object).flatMap(([key, value]: [string, unknown]) =>
    typeof value === "object"
      ? [key, value, ...Object.entries(value as Record<string, unknown>).flat()]
      : [key, value],
  );
  resolvedBefore.set(actions as object, { resolved, seen });
  return resolved;
}

function isUnchanged(given: unknown, seen: readonly unknown[]): boolean {
  const actions = given as Record<string, Record<string, Action> | Action>;
  let at = 0;
  for (const symbol in actions) {
    const group = actions[symbol];
    if (seen[at++] !== symbol || seen[at++] !== group) return false;
    if (typeof group !== "object") continue;
    for (const key in group) if (seen[at++] !== key || seen[at++] !== group[key]) return false;
  }
  return at === seen.length;
}

function resolve(vocabulary: Vocabulary, actions: unknown): Resolved {
  const targets = targetsOf(vocabulary);
  const productions = new Array<Action | undefined>(vocabulary.productions.length).fill(undefined);
  const terminals = new Array<Action | undefined>(vocabulary.terminals.length).fill(undefined);
  for (const [symbol, given] of entriesOf(actions, () => "the actions")) {
    const target = targets.get(symbol);
    if (target === undefined) {
      throw new CoppiceError(
        `there is an action for ${quoted(symbol)}, which is no symbol of the grammar: use ${listed([...targets.keys()].map(quoted))}`,
      );
    }
    if (typeof target === "number") terminals[target] = actionFrom(given, symbol);
    else if (typeof given === "function" || vocabulary.productions[target[0]].shape === "token") {
      for (const production of target) productions[production] = actionFrom(given, symbol);
    } else {
      const infos = target.map((production) => vocabulary.productions[production]);
      byKey(symbol, infos, given).forEach((action, i) => (productions[target[i]] = action));
    }
  }
  const kinds = new Uint8Array(productions.length);
  vocabulary.productions.forEach(({ shape }, i) => {
    kinds[i] = shape === "node" && productions[i] ? CALL : kindByShape(shape);
  });
  return { vocabulary, kinds, productions, terminals, astBuilders: undefined };
}

export function kindByShape(shape: ProductionInfo["shape"]): number {
  if (shape === "inline") return INLINE;
  return shape === "node" || shape === "option" || shape === "alternative" ? FORWARD : GATHER;
}

/** A rule is more exact than a label, which several productions may share. */
function byKey(
  symbol: string,
  infos: readonly ProductionInfo[],
  given: unknown,
): (Action | undefined)[] {
  const actions = new Map<string | null, Action>();
  for (const [key, action] of entriesOf(given, () => `the actions of ${quoted(symbol)}`)) {
    if (!infos.some((info) => info.label === key || ruleKey(info) === key)) {
      const keys = new Set(infos.map((info) => quoted(info.label ?? ruleKey(info))));
      throw new CoppiceError(
        `${quoted(symbol)} has no label or rule ${quoted(key)}: use ${listed([...keys])}`,
      );
    }
    actions.set(key, actionFrom(action, key));
  }
  // A key that is a label means that label, even if it also spells another production's rule.
  const labels = new Set(infos.map(({ label }) => label));
  return infos.map(
    (info) =>
      (labels.has(ruleKey(info)) && info.label !== null ? undefined : actions.get(ruleKey(info))) ??
      actions.get(info.label),
  );
}

function entriesOf(given: unknown, what: () => string): [string, unknown][] {
  if (typeof given === "object" && given !== null) {
    const prototype: unknown = Object.getPrototypeOf(given);
    if (prototype === null || Object.getPrototypeOf(prototype) === null) {
      return Object.entries(given).filter(([, value]) => value !== undefined);
    }
  }
  throw new CoppiceError(
    `${what()} must be a plain object, since only its own keys count (write \`["__proto__"]\` for that key)`,
  );
}

function actionFrom(given: unknown, key: string): Action {
  if (typeof given === "function") return given as Action;
  throw new CoppiceError(`the action for ${quoted(key)} must be a function`);
}
