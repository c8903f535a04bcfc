import { existsSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const [SOURCE, BUILT] = ["src", "dist"].map((it) => fileURLToPath(new URL(it, import.meta.url)));

/**
 * `npm test` has just built the library, so its tests import that build in place of the source.
 * Node loads it directly, and it runs faster than under Vitest's loader.
 */
const fromBuild = {
  name: "from the build",
  enforce: "pre",
  resolveId(id, importer) {
    if (!id.startsWith(".") || !importer) return null;
    const source = resolve(dirname(importer), id);
    if (!source.startsWith(SOURCE + sep) || !existsSync(source.replace(/js$/, "ts"))) return null;
    const built = BUILT + source.slice(SOURCE.length);
    return existsSync(built) ? built : null;
  },
};

export default defineConfig({
  plugins: process.env.npm_lifecycle_event === "test" ? [fromBuild] : [],
  test: {
    include: ["test/**/*.test.ts"],
    // No test is timed: the timeout only ends a hang.
    testTimeout: 300_000,
    hookTimeout: 120_000,
    maxWorkers: "100%",
    // The files of one worker share the loaded library, its compiled code and test/support's caches.
    isolate: false,
    server: { deps: { external: [/\/dist\//] } },
  },
});
