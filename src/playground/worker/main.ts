/** The worker, where the library runs. The page ends it to cancel a job. */

import type { Reply, Request } from "../messages.js";
import { answer } from "./answer.js";

const scope = globalThis as unknown as {
  onmessage: (event: { data: Request }) => void;
  postMessage(reply: Reply): void;
};

scope.onmessage = ({ data }) => void answer(data, (reply) => scope.postMessage(reply));
