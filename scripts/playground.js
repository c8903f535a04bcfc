/** Bundles the playground into one page: dist/playground/page.html, or in the folder given. */

import { build } from "esbuild";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { noticesFor } from "./notices.js";

const SOURCE = "src/playground";
const read = (...path) => readFileSync(join(...path), "utf8");
const inputs = [];

async function bundle(entry, define = {}) {
  const { outputFiles, metafile } = await build({
    entryPoints: [join(SOURCE, entry)],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    legalComments: "inline",
    // A script that is no module has no URL of its own. Graphviz asks for one, and never uses it.
    define: { "import.meta.url": '""', ...define },
  });
  inputs.push(...Object.keys(metafile.inputs));
  return outputFiles[0].text;
}

function grammarFiles() {
  const paths = readdirSync("grammars").flatMap((folder) =>
    folder.includes(".")
      ? []
      : readdirSync(join("grammars", folder)).map((it) => `${folder}/${it}`),
  );
  return Object.fromEntries(paths.map((path) => [path, read("grammars", path)]));
}

const worker = gzipSync(await bundle("worker/main.ts"), { level: 9 }).toString("base64");
const code = await bundle("page/main.ts", {
  WORKER_CODE: JSON.stringify(worker),
  GRAMMAR_FILES: JSON.stringify(grammarFiles()),
});
// esbuild leaves this only inside strings, where an escape means the same.
const script = code.replaceAll("<!--", String.raw`\x3c!--`);
if (/<\/script/i.test(script)) throw new Error("the page's script would end its own element");

const hash = createHash("sha256").update(script).digest("base64");
const notices = noticesFor(inputs);
const parts = {
  // The browser itself sees to it that only this script runs, and that nothing is fetched.
  policy: [
    "default-src 'none'",
    `script-src 'sha256-${hash}' 'wasm-unsafe-eval'`,
    "worker-src blob:",
    "style-src 'unsafe-inline'",
    "img-src data:",
  ].join("; "),
  style: `<style>${await bundle("page/page.css")}</style>`,
  licences: notices.replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
  scripts: `<script type="application/json" id="given">null</script>\n<script>${script}</script>`,
};
const page = read(SOURCE, "page/page.html").replace(/\{\{(\w+)\}\}/g, (_, name) => parts[name]);

// What `tsc` makes of the page's code needs packages that users do not have.
const [folder = "dist/playground"] = process.argv.slice(2);
if (process.argv.length === 2) rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, "page.html"), page);
