/** A project outside the checkout that depends on the built package. */

import { buildSync } from "esbuild";
import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { folderWith, ROOT } from "./command.js";

export function projectWith(files: Record<string, string> = {}): string {
  const folder = folderWith({ "package.json": '{ "type": "module" }', ...files });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/coppice"));
  return folder;
}

/** What `tsc --strict` says of these files. It is empty if they compile. */
export function typeErrors(folder: string, files: string[]): string {
  const flags =
    "--strict --noEmit --module nodenext --target es2023 --noUnusedLocals --noUnusedParameters --skipDefaultLibCheck";
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  const { stdout, stderr } = spawnSync(process.execPath, [tsc, ...flags.split(" "), ...files], {
    cwd: folder,
    encoding: "utf8",
  });
  return stdout + stderr;
}

/** Imports a TypeScript module, with everything that it imports. */
export function load(folder: string, file: string) {
  const outfile = join(folder, `${file}.bundle.mjs`);
  buildSync({
    entryPoints: [join(folder, file)],
    bundle: true,
    format: "esm",
    platform: "node",
    outfile,
  });
  return import(/* @vite-ignore */ pathToFileURL(outfile).href);
}
