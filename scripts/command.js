/** Bundles the command into dist/cli/. Node loads one CommonJS script faster than many modules. */

import { build } from "esbuild";
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { noticesFor } from "./notices.js";

const common = { format: "cjs", platform: "node", target: "node20" };

/** Commander loads this for subcommands that are programs, and it brings in all of networking. */
const withoutChildProcesses = {
  name: "without child processes",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      importer.includes("commander") ? { path, namespace: "unused" } : undefined,
    );
    onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
  },
};

/**
 * Start-up is most of a small `parse`, so that has a bundle without the other subcommands. Its
 * `import()`s become plain imports: V8 would read twice whatever is wrapped to be loaded later.
 */
const onlyParse = {
  name: "only parse",
  setup({ onLoad }) {
    onLoad({ filter: /src[\\/]cli[\\/]\w+\.ts$/ }, ({ path }) => {
      let imports = "";
      const code = readFileSync(path, "utf8").replace(/\bimport\(("\.[^"]+")\)/g, (_, name, at) => {
        if (/commands\/(?!parse)/.test(name)) return "undefined";
        imports += `import * as module${at} from ${name};`;
        return `Promise.resolve(module${at})`;
      });
      return { contents: imports + code, loader: "ts" };
    });
  },
};

const bundle = (name, ...plugins) =>
  build({
    ...common,
    entryPoints: { [name]: "src/cli/program.ts" },
    outdir: "dist/cli",
    bundle: true,
    metafile: true,
    minify: true,
    external: ["@viz-js/viz", "typescript"],
    plugins: [withoutChildProcesses, ...plugins],
  });

rmSync("dist/cli", { recursive: true, force: true });
const [{ metafile }] = await Promise.all([bundle("program"), bundle("parse", onlyParse)]);
await build({ ...common, entryPoints: ["src/cli/main.ts"], outdir: "dist/cli" });
// Node reads ASCII faster, and esbuild leaves the characters of a regular expression as they are.
for (const file of ["dist/cli/program.js", "dist/cli/parse.js"]) {
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(file, readFileSync(file, "utf8").replace(/[\x80-\uffff]/g, escaped));
}
chmodSync("dist/cli/main.js", 0o755);
writeFileSync("dist/cli/package.json", '{ "type": "commonjs" }\n');
writeFileSync("dist/cli/NOTICES.txt", `${noticesFor(Object.keys(metafile.inputs))}\n`);
