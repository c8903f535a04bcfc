/** Runs the built command for `coppice()` in command.ts, which waits on `done`. */

import { createRequire } from "node:module";
import { parentPort, workerData } from "node:worker_threads";

const { done, program } = workerData;
const require = createRequire(import.meta.url);

parentPort.on("message", async ({ args, descriptors }) => {
  let status = 70;
  try {
    status = await require(program).run(args, descriptors);
  } finally {
    Atomics.store(done, 0, status);
    Atomics.notify(done, 0);
  }
});
