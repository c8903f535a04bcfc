/** After `tsc`: bundles the command, since Node loads a few files much faster than a hundred. */

import { build } from "esbuild";
import { chmodSync, rmSync } from "node:fs";

rmSync("dist/cli", { recursive: true, force: true });
await build({
  entryPoints: ["src/cli/main.ts"],
  outdir: "dist/cli",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
});
chmodSync("dist/cli/main.js", 0o755);
