/** Packs the package, and has publint and "Are the types wrong?" check it as its users get it. */

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const { name, version, exports } = JSON.parse(readFileSync("package.json", "utf8"));
const run = (program, ...args) => execFileSync(program, args, { stdio: "inherit" });

const folder = mkdtempSync(join(tmpdir(), "coppice-"));
try {
  run("npm", "pack", "--silent", "--pack-destination", folder);
  const tarball = join(folder, `${name}-${version}.tgz`);
  run("publint", "run", tarball, "--strict");
  // Every entry point must serve `import`. Those that serve `require` must do so everywhere.
  run("attw", tarball, "--no-definitely-typed", "--profile", "esm-only");
  const dual = Object.keys(exports).filter((entry) => exports[entry].require);
  run("attw", tarball, "--no-definitely-typed", "--profile", "strict", "--entrypoints", ...dual);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
