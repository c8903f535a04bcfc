/** The package's own files. The command runs as a CommonJS bundle, two folders below the root. */

import { readFileSync } from "node:fs";
import { join } from "node:path";

export function readPackageFile(path: string): string {
  return readFileSync(join(__dirname, "../..", path), "utf8");
}
