/** Builds a grammar's table, and reports on it. */

import { Engine } from "../compile/engine.js";
import type { Semantics } from "../semantics/semantics.js";
import { openGrammar, type GrammarFlags } from "./options.js";
import { write } from "./output.js";

export interface TableFlags extends GrammarFlags {
  readonly semantics?: Semantics;
  readonly format: string;
  readonly states?: boolean;
  readonly examples?: boolean;
}

export async function reportTable(
  path: string,
  flags: TableFlags,
  _outcome: unknown,
): Promise<void> {
  const { table } = new Engine(openGrammar(path, flags), flags);
  const { writeTableJson } = await import("../render/table-json.js");
  writeTableJson(table, write);
}
