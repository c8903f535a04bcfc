/** Holds the page's state, sends it to the workers as it changes, and shows what comes back. */

import type { Suggestion } from "../../analysis/advice/suggest.js";
import type { Semantics } from "../../semantics/semantics.js";
import type { Reply, Request } from "../messages.js";
import type { Side, State } from "../state.js";
import { fill, find } from "./dom.js";
import { Editor } from "./editor.js";
import { Findings } from "./findings.js";
import { inputLanguage } from "./highlight.js";
import { Pane } from "./pane.js";
import { Runner } from "./runner.js";
import { SourcesPanel } from "./sources.js";

/** How long typing must pause, in milliseconds, before each kind of job starts. */
const PAUSES = { parse: 100, analyse: 500 };
type Job = keyof typeof PAUSES;

export class Playground {
  readonly #sources = new SourcesPanel(() => this.#update(true));
  readonly #input = new Editor(find("#input"), {
    label: "Input",
    hint: "A text to parse",
    numbered: false,
    edited: () => this.#inputChanged(true),
  });
  readonly #panes = ["First", "Second"].map((name, side) => this.#newPane(name, side));
  readonly #findings = new Findings(find("#findings"), {
    load: (witness) => this.#loadWitness(witness),
    apply: (suggestion, under) => this.#apply(suggestion, under),
  });
  readonly #runners: Record<Job, Runner>;
  readonly #timers = new Map<Job, number>();
  /** The grammar and the semantics that the input's editor should follow, and whether it does. */
  #language = { subject: "", isCurrent: false };
  /** What the findings on show are about. */
  #analysed = "";
  #title = "";
  #sides: State["sides"];

  /** `script` is the URL of the workers' code. */
  constructor(
    script: string,
    first: State,
    private readonly changed: (state: State) => void,
  ) {
    const listener = {
      reply: (reply: Reply) => this.#show(reply),
      failed: (message: string) => this.#stop(`The parser stopped: ${message}.`),
    };
    this.#runners = { parse: new Runner(script, listener), analyse: new Runner(script, listener) };
    this.#sides = first.sides;
    find("#stop").addEventListener("click", () => this.#stop("Stopped. Any change starts again."));
    this.load(first);
  }

  get state(): State {
    const { sources } = this.#sources;
    return { title: this.#title, sources, input: this.#input.text, sides: this.#sides };
  }

  load({ title, sources, input, sides }: State): void {
    this.#title = title;
    this.#sources.sources = sources;
    this.#input.text = input;
    this.#sides = sides;
    this.#update(false);
  }

  #newPane(name: string, side: number): Pane {
    return new Pane(find("#panes"), name, {
      changed: (change) =>
        this.#changeSides((old, i) => (i === side ? { ...old, ...change } : old)),
      light: (span, words = "") => {
        this.#input.light(span);
        fill(find("#spoken"), words);
      },
    });
  }

  #loadWitness(witness: string): void {
    this.#input.text = witness;
    this.#inputChanged(false);
    find("#panes").scrollIntoView({ block: "nearest" });
  }

  #apply(suggestion: Suggestion, under: Semantics): void {
    this.#sources.apply(suggestion);
    const changed = suggestion.semantics ?? under;
    this.#changeSides((old) => ({
      ...old,
      semantics: old.semantics === under ? changed : old.semantics,
      tree: 0,
    }));
  }

  #inputChanged(typed: boolean): void {
    this.#changeSides((old) => ({ ...old, tree: 0 }), typed);
  }

  #changeSides(change: (old: Side, index: number) => Side, typed = false): void {
    this.#sides = [change(this.#sides[0], 0), change(this.#sides[1], 1)];
    this.#update(typed);
  }

  #update(typed: boolean): void {
    const { state } = this;
    const { sources, input, sides } = state;
    const language = JSON.stringify([sources, sides[1].semantics]);
    if (language !== this.#language.subject) {
      this.#language = { subject: language, isCurrent: false };
      this.#input.follow([]);
    }
    for (const [i, pane] of this.#panes.entries()) pane.expect(sides[i]);
    this.#schedule(
      { job: "parse", sources, input, sides, wantsTables: !this.#language.isCurrent },
      typed,
    );

    const semantics = [sides[0].semantics, sides[1].semantics] as const;
    const subject = JSON.stringify([sources, semantics]);
    if (subject !== this.#analysed) {
      this.#analysed = subject;
      this.#findings.expect(semantics);
      this.#schedule({ job: "analyse", sources, semantics }, typed);
    }
    this.#showActivity();
    this.changed(state);
  }

  #schedule(request: Request, typed: boolean): void {
    const { job } = request;
    const start = (): void => {
      this.#timers.delete(job);
      this.#runners[job].run(request);
    };
    this.#runners[job].abandon();
    window.clearTimeout(this.#timers.get(job));
    this.#timers.set(job, window.setTimeout(start, typed ? PAUSES[job] : 0));
  }

  #show(reply: Reply): void {
    if (reply.kind === "read") {
      this.#sources.show(reply);
      if (reply.usable) return;
      for (const pane of this.#panes) pane.say("no grammar", "The grammar has errors.");
      this.#findings.giveUp("The grammar has errors.");
    } else if (reply.kind === "parsed") this.#panes[reply.side].show(reply.result);
    else if (reply.kind === "tables") {
      this.#language.isCurrent = true;
      this.#input.follow(inputLanguage(reply));
    } else if (reply.kind === "checked") this.#findings.showCheck(reply.side, reply.result);
    else if (reply.kind === "compared") this.#findings.showComparison(reply.result);
    else this.#showActivity();
  }

  #stop(message: string): void {
    for (const timer of this.#timers.values()) window.clearTimeout(timer);
    this.#timers.clear();
    this.#analysed = "";
    for (const runner of Object.values(this.#runners)) runner.stop();
    for (const pane of this.#panes) if (pane.isWaiting) pane.say("stopped", message);
    this.#findings.giveUp(message);
    this.#showActivity();
  }

  #showActivity(): void {
    const { parse, analyse } = this.#runners;
    find("#activity").hidden = !(parse.busy || analyse.busy || this.#timers.size > 0);
  }
}
