/** Finds the files of Rascal modules, never outside the search path. */

import { realpathSync } from "node:fs";
import { dirname, isAbsolute, join, parse, relative, resolve, sep } from "node:path";
import { statOf } from "./files.js";

/** `src`, for `lang::pico::Syntax` in `src/lang/pico/Syntax.rsc`. Else the file's own folder. */
export function rootFolder(file: string, module: string | undefined): string {
  const { dir, name } = parse(resolve(file));
  const steps = module?.split("::") ?? [];
  const fits = steps.length > 0 && join(dir, name).endsWith(sep + steps.join(sep));
  const ups = fits && steps.every(isPlainName) ? steps.length - 1 : 0;
  return join(dirname(file), `..${sep}`.repeat(ups), ".");
}

/** The first file for the module that really is in one of the folders, once links are followed. */
export function findModule(module: string, folders: readonly string[]): string | undefined {
  const steps = module.split("::");
  if (!steps.every(isPlainName)) return undefined;
  const existing = folders.filter((folder) => statOf(folder)?.isDirectory());
  return existing
    .flatMap((folder) => [".rsc", ".RSC"].map((end) => join(folder, steps.join(sep) + end)))
    .find((file) => statOf(file)?.isFile() && existing.some((folder) => isInside(folder, file)));
}

function isPlainName(step: string): boolean {
  return /^[^./\\:\0]+$/.test(step);
}

function isInside(folder: string, file: string): boolean {
  const way = relative(realpathSync.native(folder), realpathSync.native(file));
  return !isAbsolute(way) && way.split(sep)[0] !== "..";
}
