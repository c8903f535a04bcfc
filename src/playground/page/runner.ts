/** Runs jobs in a worker, where only the latest counts and any can be cancelled. */

import type { Reply, Request } from "../messages.js";

/** A worker keeps its tables, so a job that is out of date gets this long to end by itself. */
const PATIENCE = 800;

export interface Listener {
  reply(reply: Reply): void;
  /** The worker could not start, or has died. */
  failed(message: string): void;
}

export class Runner {
  #worker: Worker | undefined;
  #job: "none" | "current" | "stale" = "none";
  #next: Request | undefined;
  #timer: number | undefined;

  constructor(
    private readonly script: string,
    private readonly listener: Listener,
  ) {}

  get busy(): boolean {
    return this.#job === "current" || this.#next !== undefined;
  }

  run(request: Request): void {
    this.abandon();
    this.#next = request;
    if (this.#job === "none") this.#startNext();
  }

  /** Nothing more is heard of the jobs so far. */
  abandon(): void {
    this.#next = undefined;
    if (this.#job !== "current") return;
    this.#job = "stale";
    this.#timer = window.setTimeout(() => this.#endWorker(), PATIENCE);
  }

  stop(): void {
    this.#next = undefined;
    if (this.#job !== "none") this.#endWorker();
  }

  #endWorker(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#startNext();
  }

  #startNext(): void {
    window.clearTimeout(this.#timer);
    this.#job = this.#next ? "current" : "none";
    if (this.#next) (this.#worker ??= this.#newWorker()).postMessage(this.#next);
    this.#next = undefined;
  }

  #newWorker(): Worker {
    const worker = new Worker(this.script);
    worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
      if (worker !== this.#worker) return;
      const counts = this.#job === "current";
      if (data.kind === "done") this.#startNext();
      if (counts) this.listener.reply(data);
    });
    worker.addEventListener("error", ({ message }) => {
      if (worker !== this.#worker) return;
      this.stop();
      this.listener.failed(message || "the browser would not start a worker");
    });
    return worker;
  }
}
