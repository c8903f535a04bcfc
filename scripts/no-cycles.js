/** An ESLint rule: no file imports itself through others, even if only for their types. */

import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import ts from "typescript";

const known = new Map();

/** The project's own files that this one imports, each with the offset of its import. */
function importsOf(file) {
  const text = existsSync(file) ? readFileSync(file, "utf8") : "";
  if (known.get(file)?.text !== text) {
    const imports = ts
      .preProcessFile(text)
      .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
      .map(({ fileName, pos }) => [resolve(dirname(file), fileName.replace(/\.js$/, ".ts")), pos]);
    known.set(file, { text, imports });
  }
  return known.get(file).imports;
}

/** The files of a shortest cycle through `start`, which comes first, if there is one. */
export function cycleThrough(start) {
  const paths = new Map([[start, [start]]]);
  for (const [file, path] of paths) {
    for (const [next] of importsOf(file)) {
      if (next === start) return path;
      if (!paths.has(next)) paths.set(next, [...path, next]);
    }
  }
  return undefined;
}

export const noCycles = {
  meta: { type: "problem", messages: { cycle: "These files import each other: {{files}}." } },
  create: (context) => ({
    Program() {
      const { filename, sourceCode, cwd } = context;
      const cycle = cycleThrough(filename);
      if (!cycle) return;
      const [, offset] = importsOf(filename).find(([file]) => file === (cycle[1] ?? filename));
      const files = cycle.map((file) => relative(cwd, file)).join(", ");
      const loc = sourceCode.getLocFromIndex(offset);
      context.report({ messageId: "cycle", data: { files }, loc });
    },
  }),
};
