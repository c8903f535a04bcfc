/** Folders of files that last for one test, with a space in every path. */

import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { folderWith as plainFolderWith } from "../support/command.js";

/** Gives a function from a name in the folder to its path. */
export function folderWith(files: Record<string, string | Buffer>): (name?: string) => string {
  const moved = Object.entries(files).map(([name, content]) => [join("my files", name), content]);
  const folder = join(plainFolderWith(Object.fromEntries(moved)), "my files");
  mkdirSync(folder, { recursive: true });
  return (name = "") => join(folder, name);
}
