/** A project outside the checkout that depends on the built package. */

import { buildSync } from "esbuild";
import { mkdirSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { folderWith, ROOT } from "./command.js";

export function projectWith(files: Record<string, string> = {}): string {
  const folder = folderWith({ "package.json": '{ "type": "module" }', ...files });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/coppice"));
  return folder;
}

const STRICT = "--strict --noEmit --noUnusedLocals --noUnusedParameters --skipDefaultLibCheck";
const parsed = new Map();

/**
 * What `tsc --strict` says of these files. It is empty if they compile. The compiler runs in this
 * process, and parses its own library and this package's declarations once.
 */
export function typeErrors(
  folder: string,
  files: string[],
  { compiler = "typescript", flags = "--module nodenext --target es2023" } = {},
): string {
  const ts = createRequire(import.meta.url)(compiler);
  const { options, errors } = ts.parseCommandLine(`${STRICT} ${flags}`.split(" "));
  const host = {
    ...ts.createCompilerHost(options),
    getCurrentDirectory: () => folder,
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
  };
  const parse = host.getSourceFile;
  host.getSourceFile = (file, how) => {
    if (!file.startsWith(join(ROOT, "dist")) && !/\/lib\/lib\..*d\.ts$/.test(file))
      return parse(file, how);
    const key = `${compiler} ${file}`;
    if (!parsed.has(key)) parsed.set(key, parse(file, how));
    return parsed.get(key);
  };
  const roots = files.map((file) => join(folder, file));
  const program = ts.createProgram(roots, { types: [], ...options }, host);
  return ts.formatDiagnostics([...errors, ...ts.getPreEmitDiagnostics(program)], host);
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
