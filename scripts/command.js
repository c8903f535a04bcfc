/** Bundles the command into dist/cli/. src/cli/main.cts says why it is not left as `tsc` makes it. */

import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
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

rmSync("dist/cli", { recursive: true, force: true });
const { metafile } = await build({
  ...common,
  entryPoints: ["src/cli/program.ts"],
  outdir: "dist/cli",
  bundle: true,
  metafile: true,
  minify: true,
  external: ["@viz-js/viz"],
  supported: { "dynamic-import": false },
  plugins: [withoutChildProcesses],
  banner: { js: '(function (module, require, __dirname) { "use strict";' },
  footer: { js: "})" },
});
await build({ ...common, entryPoints: ["src/cli/main.cts"], outdir: "dist/cli" });
chmodSync("dist/cli/main.js", 0o755);
writeFileSync("dist/cli/package.json", '{ "type": "commonjs" }\n');
writeFileSync("dist/cli/NOTICES.txt", `${noticesFor(Object.keys(metafile.inputs))}\n`);

// V8 compiles a function when it is first called, so the common calls are made before saving.
const calls = ["calc.y", "Calc.rsc"].flatMap((grammar) =>
  ["text", "json"].map((format) => [
    "parse",
    `grammars/calculator/${grammar}`,
    "grammars/calculator/circle.txt",
    "--format",
    format,
  ]),
);
const rehearsal = `
  const { run, saveCode } = require("./dist/cli/main.js");
  (async () => { for (const args of ${JSON.stringify(calls)}) await run(args); })().then(saveCode);`;
execFileSync(process.execPath, ["-e", rehearsal], { stdio: ["ignore", "ignore", "inherit"] });
