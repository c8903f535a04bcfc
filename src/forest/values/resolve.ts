/** Finds the action for each production and terminal, once, before any of them runs. */

import { CoppiceError } from "../../text/diagnostic.js";
import { quoted } from "../../text/excerpt.js";
import { listed } from "../../text/options.js";
import type { ProductionInfo, Vocabulary } from "../vocabulary.js";
import type { Action } from "./actions.js";

export interface Resolved {
  readonly vocabulary: Vocabulary;
  readonly productions: readonly (Action | undefined)[];
  readonly terminals: readonly (Action | undefined)[];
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

export function resolveActions(vocabulary: Vocabulary, actions: unknown): Resolved {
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
  return { vocabulary, productions, terminals };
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
