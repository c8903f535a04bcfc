/**
 * Makes dist/cjs/ from what `tsc` has compiled: a CommonJS copy of each entry point that has a
 * `require` condition in package.json, with its declarations.
 */

import { build, transform } from "esbuild";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";

const FOLDER = "dist/cjs";

function write(path, text) {
  mkdirSync(dirname(join(FOLDER, path)), { recursive: true });
  writeFileSync(join(FOLDER, path), text);
}

const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
const entryPoints = Object.values(exports).flatMap((it) => (it.require ? [it.default] : []));
rmSync(FOLDER, { recursive: true, force: true });
write("package.json", '{ "type": "commonjs" }\n');

// In shared chunks, so that the entry points have one copy of each class, and hot loops call
// their neighbours directly. esbuild splits only ES modules, so each chunk is then converted.
const { outputFiles } = await build({
  entryPoints,
  outbase: "dist",
  outdir: FOLDER,
  format: "esm",
  bundle: true,
  splitting: true,
  packages: "external",
  write: false,
});
for (const { path, text } of outputFiles) {
  const options = { format: "cjs", platform: "node", banner: '"use strict";' };
  write(relative(FOLDER, path), (await transform(text, options)).code);
}

// TypeScript 5 targets ES5 by default, which has neither `Map` nor private names.
const declarations = new Set(entryPoints.map((file) => relative("dist", file)));
for (const file of declarations) {
  const path = file.replace(/js$/, "d.ts");
  const text = readFileSync(join("dist", path), "utf8");
  for (const [, other] of text.matchAll(/(?:from |import\()"(\.[^"]+)"/g))
    declarations.add(join(dirname(file), other));
  write(path, `/// <reference lib="es2023" />\n${text.replace(/^ *#private;\n/gm, "")}`);
}
