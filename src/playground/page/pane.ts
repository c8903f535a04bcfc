/** One semantics: its count, a way through its trees, and its picture. */

import type { Extent } from "../../render/pictures/sketch.js";
import { describeCount } from "../../render/write.js";
import { SEMANTICS, type Semantics } from "../../semantics/semantics.js";
import type { Diagnostic } from "../../text/diagnostic.js";
import type { Parsed, Refused } from "../messages.js";
import { VIEWS, type Side } from "../state.js";
import { element, fill, find, note, prose, type Child } from "./dom.js";
import { Picture } from "./picture.js";

const MEANINGS: Record<Semantics, string> = {
  none: "Declarations are ignored.",
  priority: "Rascal's rule on direct nesting.",
  deep: "Rascal's rule, also further down the tree.",
  greedy: "The same through other sorts, and longest match.",
  precedence: "yacc's directives; other conflicts go both ways.",
  yacc: "Bison's deterministic parser.",
  happy: "Happy's deterministic parser.",
};
/** A count with more digits is shown by its magnitude. */
const MOST_DIGITS = 12;

interface PaneListener {
  changed(change: Partial<Side>): void;
  light(span: Extent | undefined, words?: string): void;
}

export class Pane {
  readonly #root: HTMLElement;
  readonly #picture: Picture;
  #side: Side | undefined;
  #count = 0;

  constructor(parent: Element, name: string, listener: PaneListener) {
    const template = find<HTMLTemplateElement>("#pane").content;
    this.#root = parent.appendChild(find("section", template).cloneNode(true) as HTMLElement);
    this.#root.ariaLabel = `${name} side`;
    this.#picture = new Picture(this.#find(".picture"), (...where) => listener.light(...where));

    const select = this.#find<HTMLSelectElement>("select");
    select.ariaLabel = `${name} semantics`;
    fill(select, ...SEMANTICS.map((semantics) => new Option(semantics)));
    select.addEventListener("change", () => {
      listener.changed({ semantics: SEMANTICS[select.selectedIndex], tree: 0 });
    });
    for (const view of VIEWS)
      this.#find(`[data-view=${view}]`).addEventListener("click", () => listener.changed({ view }));
    const step = (by: number): void => {
      const next = this.#side!.tree + by;
      const last = Number.isSafeInteger(this.#count) ? this.#count - 1 : 0;
      listener.changed({ view: "tree", tree: next < 0 ? last : next % this.#count });
    };
    this.#find(".previous").addEventListener("click", () => step(-1));
    this.#find(".next").addEventListener("click", () => step(1));
  }

  /** Shows the settings, and marks the result as out of date. */
  expect(side: Side): void {
    this.#side = side;
    this.#root.ariaBusy = "true";
    this.#find<HTMLSelectElement>("select").value = side.semantics;
    fill(this.#find(".meaning"), MEANINGS[side.semantics]);
    for (const view of VIEWS)
      this.#find(`[data-view=${view}]`).ariaPressed = String(view === side.view);
  }

  show(result: Parsed | Refused): void {
    if ("refusal" in result) return this.say("refused", element("pre", "", result.refusal));
    const { count, tree, brackets, errors, svg } = result;
    this.#side = { ...this.#side!, tree };
    this.#count = count === "infinite" ? Infinity : Number(count);
    const tone = count === "0" || errors.length > 0 ? "bad" : count === "1" ? "good" : "doubtful";
    this.#settle(verdictOf(count), tone, errors.map(describeError), svg);
    this.#find(".trees").hidden = count === "0";
    this.#find(".stepper").hidden = count === "1";
    const total = count.length <= 6 ? ` of ${count}` : "";
    fill(this.#find(".place"), `${tree + 1}${total}`);
    fill(this.#find(".brackets"), brackets || "(empty)");
  }

  /** In place of a result. */
  say(verdict: string, ...message: Child[]): void {
    this.#settle(verdict, "", [element("div", "aside", ...message)], undefined);
    this.#find(".trees").hidden = true;
  }

  get isWaiting(): boolean {
    return this.#root.ariaBusy === "true";
  }

  #settle(verdict: string, tone: string, messages: Child[], svg: string | undefined): void {
    this.#root.ariaBusy = "false";
    fill(this.#find(".count"), element("span", `badge ${tone}`, verdict));
    fill(this.#find(".messages"), ...messages);
    this.#picture.show(svg);
  }

  #find<T extends Element = HTMLElement>(selector: string): T {
    return find<T>(selector, this.#root);
  }
}

function verdictOf(count: string): string {
  if (count === "0") return "no parse";
  if (count.length <= MOST_DIGITS) return describeCount(count);
  const power = String(count.length - 1).replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]);
  return `${count[0]}.${count[1]} × 10${power} trees`;
}

function describeError({ message, line, column, notes }: Diagnostic): HTMLElement {
  const place = element("span", "where", `${line}:${column}`);
  return element("div", "fault", element("p", "", place, ...prose(message)), ...notes.map(note));
}
