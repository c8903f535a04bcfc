/**
 * Works out what the actions of a flex file do to its tokens. Its C is preprocessed and parsed
 * (`../c/`), each action is lowered to a flow graph (`lowering/`), and the graphs are reduced to
 * the steps that matter (`reduction/`). Lowering is one object, built up in layers: `builder`,
 * `expressions`, `calls`, `declarations` and `statements`.
 */

import type { Budget } from "../../text/limits.js";
import type { Span } from "../../text/source.js";
import type { Action } from "./graph.js";
import { DEFAULT_ACTION } from "./lowering/library.js";
import { Lowering } from "./lowering/statements.js";
import { Unit } from "./lowering/unit.js";
import { reduce } from "./reduction/reduce.js";
import { Assembler } from "./rules.js";
import type { FlexFile } from "./sections.js";
import type { TokenCodes } from "./tokens.js";
import type { Variable } from "./variables.js";

export interface Evaluation {
  readonly unit: Unit;
  readonly prelude: Action;
  /** One for each of the file's rules, and then one for flex's default rule. */
  readonly actions: readonly Action[];
  readonly variables: readonly Variable[];
  readonly assembler: Assembler;
}

/** `inverted`: see `Preprocessor`. */
export function parseCode(
  file: FlexFile,
  codes: TokenCodes,
  budget: Budget,
  inverted?: readonly string[],
): Unit {
  const spans = new Set<Span>([...file.rules.map(({ action }) => action), DEFAULT_ACTION]);
  return new Unit(file, spans, codes, budget, inverted);
}

export function evaluate(
  unit: Unit,
  file: FlexFile,
  codes: TokenCodes,
  budget: Budget,
): Evaluation {
  const lowering = new Lowering(unit, codes, file.modes);
  const prelude = lowering.prelude();
  const actions = file.rules.map(({ action, match }) => {
    budget.poll();
    return lowering.rule(unit.actions.get(action)!, match === "end", false);
  });
  if (file.hasDefaultRule)
    actions.push(lowering.rule(unit.actions.get(DEFAULT_ACTION)!, false, true));
  lowering.finish();
  const { variables } = lowering;
  const all = [prelude, ...actions];
  reduce(all, variables, codes, budget);
  return { unit, prelude, actions, variables, assembler: new Assembler(all, variables) };
}
