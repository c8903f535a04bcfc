/** Bundles the command into dist/cli/. Node loads one CommonJS script faster than many modules. */

import { build } from "esbuild";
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
  external: ["@viz-js/viz", "typescript"],
  plugins: [withoutChildProcesses],
});
await build({ ...common, entryPoints: ["src/cli/main.ts"], outdir: "dist/cli" });
chmodSync("dist/cli/main.js", 0o755);
writeFileSync("dist/cli/package.json", '{ "type": "commonjs" }\n');
writeFileSync("dist/cli/NOTICES.txt", `${noticesFor(Object.keys(metafile.inputs))}\n`);
