/** Expands parameterised rules into plain ones, in Happy's order. */

import type { Diagnostics } from "../../text/diagnostic.js";
import { quoted } from "../../text/excerpt.js";
import type { Budget } from "../../text/limits.js";
import { placeOf } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import type { Alternative, Rule, Term } from "./rules.js";
import type { Lexeme } from "./scanner.js";

/** A rule without parameters, or a rule with its arguments. */
export interface Instance {
  readonly id: number;
  readonly rule: Rule;
  readonly args: readonly Reference[];
  /** 0 for a plain rule, else one more than that of the first instance to mention it. */
  readonly round: number;
  readonly bodies: { readonly alternative: Alternative; readonly rhs: readonly Reference[] }[];
  /** `pair(a,b)` */
  name: string;
  /** Happy's own name for it, `pair__a__b__`, by which instances are sorted. */
  mangled: string;
}

/** What a term stands for: a name still to be looked up, or an instance. */
export type Reference = Lexeme | Instance;

export const isInstance = (reference: Reference): reference is Instance => "rule" in reference;

/** The plain rules as written, then the instances that they use, then those that these use. */
export function expandRules(
  rules: readonly Rule[],
  diagnostics: Diagnostics,
  budget: Budget,
): Instance[] {
  return new Expansion(diagnostics, budget).expand(rules);
}

class Expansion {
  readonly #templates = new Map<string, Rule>();
  readonly #byKey = new Map<string, Instance>();
  readonly #all: Instance[] = [];
  /** About how many characters the instances would take, written out. */
  #size = 0;

  constructor(
    private readonly diagnostics: Diagnostics,
    private readonly budget: Budget,
  ) {}

  expand(rules: readonly Rule[]): Instance[] {
    for (const rule of rules) {
      if (rule.parameters.length > 0) this.#define(rule);
      else this.#add(rule, [], 0);
    }
    // The list grows as it is walked.
    for (const instance of this.#all) this.#fill(instance);
    // Names can double with each round, so none is spelled until the expansion is known to end.
    for (const instance of this.#byKey.values()) this.#spell(instance);
    return this.#all.sort(inHappysOrder);
  }

  #define(rule: Rule): void {
    const { name } = rule;
    const earlier = this.#templates.get(name.text);
    this.#templates.set(name.text, rule);
    if (!earlier) return;
    const note = `Happy ignores the one at ${placeOf(earlier.name)}: join them with \`|\`, or rename one`;
    this.diagnostics.warn(
      name,
      `the parameterised rule ${quoted(name.text)} is defined again`,
      note,
    );
  }

  #add(rule: Rule, args: readonly Reference[], round: number): Instance {
    const name = rule.name.text;
    const instance = { id: this.#all.length, rule, args, round, bodies: [], name, mangled: name };
    this.#all.push(instance);
    return instance;
  }

  #fill({ rule, args, round, bodies }: Instance): void {
    this.budget.poll();
    const bound = new Map(rule.parameters.map(({ text }, i) => [text, args[i]]));
    const resolve = ({ name, args }: Term): Reference | undefined => {
      if (args.length === 0) return bound.get(name.text) ?? name;
      const resolved = args.map(resolve);
      return resolved.every(isPresent) ? this.#instantiate(name, resolved, round + 1) : undefined;
    };
    for (const alternative of rule.alternatives) {
      if (round > 0) this.#grow(writtenSize(alternative), rule.name);
      bodies.push({ alternative, rhs: alternative.terms.map(resolve).filter(isPresent) });
    }
  }

  #instantiate(name: Lexeme, args: readonly Reference[], round: number): Instance | undefined {
    const rule = this.#templateFor(name, args.length);
    if (!rule) return undefined;
    const key = [name, ...args].map((part) => (isInstance(part) ? part.id : part.text)).join();
    this.#grow(key.length, name);
    const instance = this.#byKey.get(key) ?? this.#add(rule, args, round);
    this.#byKey.set(key, instance);
    this.budget.check("instances", this.#byKey.size, "instances of parameterised rules", name);
    return instance;
  }

  #templateFor(name: Lexeme, given: number): Rule | undefined {
    const rule = this.#templates.get(name.text);
    if (rule?.parameters.length === given) return rule;
    if (rule) {
      const { length } = rule.parameters;
      const takes = `${quoted(name.text)} takes ${length} argument${length === 1 ? "" : "s"}`;
      this.diagnostics.error(
        name,
        `${takes}, not ${given}`,
        `it is defined at ${placeOf(rule.name)}`,
      );
    } else if (this.diagnostics.wants(name)) {
      const wayOut = `define it, as in ${quoted(`${name.text}(p) : p { $1 }`)}, or drop the arguments`;
      const notes = didYouMean(name.text, this.#templates.keys(), wayOut);
      this.diagnostics.error(name, `there is no parameterised rule ${quoted(name.text)}`, ...notes);
    }
    return undefined;
  }

  /** Its arguments are older than it, so they are spelled already. */
  #spell(instance: Instance): void {
    const { name } = instance.rule;
    const args = instance.args.map((arg) => (isInstance(arg) ? arg.name : arg.text));
    for (const arg of args) this.#grow(arg.length + 1, name);
    instance.name = `${name.text}(${args.join()})`;
    instance.mangled = `${name.text}__${instance.args.map(mangledName).join("__")}__`;
  }

  #grow(characters: number, at: Lexeme): void {
    this.#size += characters;
    this.budget.check("grammar", this.#size, "characters once the rules are expanded", at);
  }
}

const writtenSize = ({ span }: Alternative): number => span.end - span.start + "| { () }".length;
const isPresent = <T>(value: T | undefined): value is T => value !== undefined;
const mangledName = (arg: Reference): string => (isInstance(arg) ? arg.mangled : arg.text);

function inHappysOrder(a: Instance, b: Instance): number {
  if (a.round !== b.round || a.round === 0) return a.round - b.round;
  let order = byCodePoint(a.rule.name.text, b.rule.name.text);
  for (let i = 0; order === 0 && i < a.args.length; i++) {
    order = byCodePoint(mangledName(a.args[i]), mangledName(b.args[i]));
  }
  return order;
}

/** As Haskell compares strings. JavaScript's `<` goes by UTF-16 code unit. */
function byCodePoint(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}
