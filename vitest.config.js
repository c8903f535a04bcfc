import { defineConfig } from "vitest/config";

export default defineConfig({
  // No test is timed: the timeout only ends a hang.
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 300_000,
    hookTimeout: 120_000,
    maxWorkers: "100%",
    // The files of one worker share the loaded library, its compiled code and test/support's caches.
    isolate: false,
  },
});
