/**
 * Gives each module of the parsing path, as `tsc` has compiled it, private copies of the numbers
 * that it imports or exports. V8 folds a private constant into the code, but loads a shared one from
 * its cell at every use. The inner loops are mostly `data[at + FIELD]`, and gain a seventh by this.
 *
 *     import { END as END$, headOf } from "./store.js"; const END = 2;
 *
 * No line moves. The import stays, so that a later build can bring the copy up to date.
 */

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const FOLDERS = ["dist/forest", "dist/runtime"];
const IMPORT = /^import \{ (.+?),? \} from "(\.[^"]+)";.*$/gm;
const EXPORT = /^export const ([A-Z_]+) = ([-\d *<]+);$/gm;
const COPIED_EXPORT = /^const (\w+) = (.+); const \1\$ = /gm;

const files = FOLDERS.flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
).filter((file) => file.endsWith(".js"));

const modules = new Map(
  files.map((file) => {
    const given = readFileSync(file, "utf8");
    const code = given.replace(EXPORT, "const $1 = $2; const $1$$ = $2; export { $1$$ as $1 };");
    const numbers = new Map(Array.from(code.matchAll(COPIED_EXPORT), (it) => it.slice(1)));
    return [file, { given, code, numbers }];
  }),
);

for (const [file, { given, code }] of modules) {
  const copied = code.replace(IMPORT, (line, list, path) => {
    const numbers = modules.get(join(dirname(file), path))?.numbers;
    if (!numbers) return line;
    const names = list.replace(/ as \w+\$/g, "").split(", ");
    const renamed = names.map((name) => (numbers.has(name) ? `${name} as ${name}$` : name));
    const copies = names.map((it) => (numbers.has(it) ? ` const ${it} = ${numbers.get(it)};` : ""));
    return `import { ${renamed.join(", ")} } from "${path}";${copies.join("")}`;
  });
  if (copied !== given) writeFileSync(file, copied);
}
