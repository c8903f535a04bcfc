/** The licence notices of the packages whose code a bundle holds. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** Takes the paths of the files that went into the bundle. */
export function noticesFor(inputs) {
  const folders = inputs.map((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0]);
  return [...new Set(folders.filter(Boolean))].sort().map(noticeOf).join("\n\n");
}

/** A package that ships no licence file has its notice in scripts/notices/. */
function noticeOf(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const own = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  const path = own ? join(folder, own) : join("scripts/notices", `${name.split("/").at(-1)}.txt`);
  if (!existsSync(path)) throw new Error(`${name} has no licence file: put its notice in ${path}`);
  return `=== ${name} ${version} ===\n\n${readFileSync(path, "utf8").trim()}`;
}
