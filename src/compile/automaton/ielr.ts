/**
 * The IELR(1) automaton of Denny and Malloy (2010): LALR(1), with a state split only where merging
 * would change which action wins a conflict. So it parses as the canonical LR(1) automaton does.
 *
 * This file is phase 3, and `annotations.ts` has the two before. The paper assumes yacc's way with
 * conflicts. Here any semantics may decide them, so a merge is also checked for its own outcome.
 */

import type { StateId } from "../../runtime/tables.js";
import type { Budget } from "../../text/limits.js";
import { Annotator, type Annotation, type Inadequacy } from "./annotations.js";
import { Gotos, lalrOf } from "./lalr.js";
import { checkStates, type Automaton, type State } from "./lr0.js";
import type { RuleSet } from "./rules.js";

/** Those lookaheads of a kernel that some annotation reads, each as `place * terminals + terminal`. */
type Lookaheads = Set<number>;

/** One of the states that an LR(0) state, its core, is split into. */
interface Isocore {
  readonly core: StateId;
  /** Never changed in place, since most stay those of the core. */
  targets: readonly StateId[];
  /** The isocores of one core form a ring. */
  next: StateId;
  /** Missing until a predecessor has passed some on. */
  lookaheads?: Lookaheads;
}

export function buildIelr(
  rules: RuleSet,
  cores: readonly State[],
  inadequaciesOf: (lalr: Automaton) => Inadequacy[],
  budget: Budget,
): Automaton {
  const gotos = new Gotos(rules, cores, budget);
  const lalr = lalrOf(gotos);
  const annotator = new Annotator(rules, cores, gotos);
  const annotations = annotator.annotate(inadequaciesOf(lalr), budget);
  if (annotations.every(({ length }) => length === 0)) return lalr;
  const isocores = new Splitter(rules, cores, annotator, annotations, budget).split();
  if (isocores.length === cores.length) return lalr;
  const states = isocores.map(({ core, targets }) => ({ ...cores[core], targets }));
  return lalrOf(new Gotos(rules, states, budget));
}

class Splitter {
  readonly #isocores: Isocore[];
  /** For each core, the lookaheads that its annotations read. */
  readonly #filters: number[][];

  constructor(
    private readonly rules: RuleSet,
    private readonly cores: readonly State[],
    private readonly annotator: Annotator,
    private readonly annotations: readonly Annotation[][],
    private readonly budget: Budget,
  ) {
    this.#isocores = cores.map(({ targets }, core) => ({
      core,
      targets,
      next: core,
    }));
    this.#filters = annotations.map((all) => {
      const read = new Set<number>();
      for (const { inadequacy, origins } of all) {
        for (const origin of origins) {
          if (origin === "always") continue;
          for (const place of origin) read.add(place * rules.terminals + inadequacy.terminal);
        }
      }
      return [...read];
    });
  }

  split(): Isocore[] {
    // The list grows as it is walked.
    for (const isocore of this.#isocores) {
      this.budget.poll();
      for (let i = 0; i < isocore.targets.length; i++) {
        const grown = this.#redirect(isocore, i);
        if (grown) this.#propagateFrom(grown);
      }
    }
    return this.#isocores;
  }

  /** Depth first, up to the successors that `split` has yet to come to. */
  #propagateFrom(first: Isocore): void {
    const path = [{ isocore: first, transition: 0 }];
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const target = top.isocore.targets.at(top.transition);
      if (target === undefined || !this.#isocores[target].lookaheads) path.pop();
      else {
        const grown = this.#redirect(top.isocore, top.transition++);
        if (grown) path.push({ isocore: grown, transition: 0 });
      }
    }
  }

  /**
   * Leads a transition to the first isocore that is compatible with the lookaheads that it carries,
   * or else to a new one. Gives that isocore if it has gained lookaheads that it must pass on.
   */
  #redirect(from: Isocore, transition: number): Isocore | undefined {
    const isocores = this.#isocores;
    const first = from.targets[transition];
    const { core } = isocores[first];
    if (isocores[first].lookaheads && this.#filters[core].length === 0) return undefined;
    const lookaheads = this.#passedOn(from, core);
    let id = first;
    for (; !this.#isCompatible(isocores[id], lookaheads); id = isocores[id].next) {
      if (isocores[id].next !== first) continue;
      checkStates(this.rules, isocores.length + 1, this.budget);
      const { targets } = isocores[first];
      isocores[id].next = isocores.push({ core, targets, next: first }) - 1;
    }
    if (id !== first) from.targets = from.targets.with(transition, id);
    const known = (isocores[id].lookaheads ??= lookaheads);
    const { size } = known;
    for (const lookahead of lookaheads) known.add(lookahead);
    return known.size > size ? isocores[id] : undefined;
  }

  #passedOn(from: Isocore, core: StateId): Lookaheads {
    const { terminals } = this.rules;
    const isPassedOn = (lookahead: number): boolean => {
      const terminal = lookahead % terminals;
      const item = this.cores[core].kernel[(lookahead - terminal) / terminals];
      const origin = this.annotator.originOf(from.core, item - 1, terminal);
      return (
        origin === "always" || origin.some((it) => from.lookaheads?.has(it * terminals + terminal))
      );
    };
    return new Set(this.#filters[core].filter(isPassedOn));
  }

  #isCompatible({ core, lookaheads: known }: Isocore, offered: Lookaheads): boolean {
    if (!known || (known.size === offered.size && [...offered].every((it) => known.has(it))))
      return true;
    return this.annotations[core].every(({ inadequacy, origins }) => {
      const winnerWith = (...sets: Lookaheads[]): unknown => {
        const has = (place: number): boolean =>
          sets.some((set) => set.has(place * this.rules.terminals + inadequacy.terminal));
        return inadequacy.dominant(origins.map((it) => it === "always" || it.some(has)));
      };
      const [old, fresh] = [winnerWith(known), winnerWith(offered)];
      if (old === undefined || fresh === undefined) return true;
      return old === fresh && old === winnerWith(known, offered);
    });
  }
}
