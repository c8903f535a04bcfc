/** Finds the real programs that tests use as oracles. */

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/**
 * The path of the first of these programs on the PATH. Tests skip without it, unless
 * COPPICE_REQUIRE_TOOLS is set: then a missing program is a failure.
 */
export function findTool(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find(existsSync);
  if (!found && process.env.COPPICE_REQUIRE_TOOLS) throw new Error(`${names[0]} is not installed`);
  return found;
}
