/** The files that a grammar depends on, for watching them and for not writing over them. */

import { join } from "node:path";
import { CoppiceError } from "../text/diagnostic.js";
import { readText, statOf } from "./files.js";
import { lexersBeside, type LoadOptions } from "./load.js";
import { rootFolder } from "./modules.js";

/** `LoadOptions`, with its files and folders as paths. */
export interface SourceOptions extends LoadOptions {
  readonly lex?: string;
  readonly path?: readonly string[];
}

/** Every file that the grammar might be read from, even while it has errors or lacks an import. */
export function sourcesOf(path: string, options: SourceOptions): string[] {
  const lexers = options.lex ? [options.lex] : lexersBeside(path);
  if (/\.l?y$/i.test(path) && options.dialect !== "rascal") return [path, ...lexers];
  const homes = [undefined, ...namesIn(path, "module")].map((name) => rootFolder(path, name));
  const roots = new Set([...homes, ...(options.path ?? [])]);
  const files = new Set([path]);
  for (const file of files) {
    for (const module of namesIn(file, "import|extend")) {
      for (const root of roots) {
        const stem = join(root, ...module.split("::"));
        files.add(`${stem}.rsc`).add(`${stem}.RSC`);
      }
    }
  }
  return /\.rsc$/i.test(path) ? [...files] : [...files, ...lexers];
}

/** The module names after these keywords. One in a comment only makes a file be watched in vain. */
function namesIn(file: string, keywords: string): string[] {
  if (!statOf(file)?.isFile()) return [];
  try {
    const found = readText(file).text.matchAll(
      new RegExp(`\\b(?:${keywords})\\s+([\\w:\\\\]+)`, "g"),
    );
    return [...found].map(([, name]) => name.replaceAll("\\", ""));
  } catch (error) {
    // Loading the grammar reports it.
    if (error instanceof CoppiceError) return [];
    throw error;
  }
}
