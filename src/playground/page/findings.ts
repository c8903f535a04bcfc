/** The findings of `check` and `compare`, in which every witness and suggestion is a button. */

import type { Suggestion } from "../../analysis/advice/suggest.js";
import type { CheckReport } from "../../analysis/check.js";
import type { Comparison, Difference } from "../../analysis/compare.js";
import type { Bounded, Proved, Removal } from "../../analysis/findings.js";
import { describeEffects } from "../../render/check.js";
import { counted, describeCount } from "../../render/write.js";
import type { Semantics } from "../../semantics/semantics.js";
import type { Refused } from "../messages.js";
import { button, element, fill, note, prose, type Child } from "./dom.js";

/** The most intended losses, and the most warnings, that a card lists. */
const MOST_LISTED = 4;

interface FindingsListener {
  load(witness: string): void;
  /** `under` is the semantics that was checked. */
  apply(suggestion: Suggestion, under: Semantics): void;
}

export class Findings {
  /** `check` for each side, and then `compare`. */
  readonly #cards = [0, 1, 2].map(() => element("article", "finding-card"));

  constructor(
    parent: Element,
    private readonly listener: FindingsListener,
  ) {
    fill(parent, ...this.#cards);
  }

  /** Names the findings to come, and marks those on show as out of date. */
  expect([first, second]: readonly [Semantics, Semantics]): void {
    const titles = [
      ["check", first],
      ["check", second],
      ["compare", `${first} and ${second}`],
    ];
    for (const [i, card] of this.#cards.entries()) {
      const [command, subject] = titles[i];
      const body = card.querySelector(".body") ?? element("div", "body", note("Searching…"));
      fill(card, element("h3", "", element("span", "command", command), ` ${subject}`), body);
      card.hidden = i > 0 && first === second;
      card.ariaBusy = "true";
      // Their offsets are those of a text that has changed.
      for (const stale of card.querySelectorAll<HTMLButtonElement>(".apply")) stale.disabled = true;
    }
  }

  /** In place of every finding that is still awaited. */
  giveUp(message: string): void {
    for (const [i, card] of this.#cards.entries())
      if (card.ariaBusy === "true") this.#settle(i, [note(message)]);
  }

  showCheck(side: number, result: CheckReport | Refused): void {
    if ("refusal" in result) return this.#settle(side, [element("pre", "", result.refusal)]);
    const warnings = result.warnings.slice(0, MOST_LISTED);
    this.#settle(side, [
      this.#ambiguity(result),
      this.#safety(result),
      ...warnings.map(({ line, message }) => note(`line ${line}: ${message}`)),
    ]);
  }

  showComparison(result: Comparison | Refused): void {
    if ("refusal" in result) return this.#settle(2, [element("pre", "", result.refusal)]);
    const { difference, further } = result;
    if (difference.verdict !== "found") return this.#settle(2, [clear("They agree", difference)]);
    const found = [difference, ...further].flatMap((it) => this.#difference(it));
    this.#settle(2, [finding("doubtful", "They differ", ...found)]);
  }

  #ambiguity({ ambiguity, semantics }: CheckReport): HTMLElement {
    if (ambiguity.verdict !== "found") return clear("No ambiguity", ambiguity);
    const { witness, chosen, suggestions, tradeoffs } = ambiguity;
    return finding(
      "doubtful",
      chosen === null ? "Ambiguous" : "Ambiguous, and settled by default",
      this.#witness(witness),
      ...[...suggestions, ...tradeoffs].map((it) => this.#suggestion(it, semantics)),
    );
  }

  #safety({ safety, intended, semantics }: CheckReport): HTMLElement {
    const meant = intended
      .slice(0, MOST_LISTED)
      .flatMap((it) => [this.#witness(it.example), note(`lost on purpose: ${it.reason}`)]);
    const title = `No sentence is lost${meant.length > 0 ? " by accident" : ""}`;
    if (safety.verdict !== "found") return clear(title, safety, ...meant);
    const causes = safety.causes.slice(0, 1).map(describeRemoval);
    const cures = safety.suggestions.map((it) => this.#suggestion(it, semantics));
    const witness = this.#witness(safety.witness);
    return finding("bad", "A sentence is lost", witness, ...causes, ...cures, ...meant);
  }

  #difference({ witness, readings }: Difference): Child[] {
    // Brackets do not show a difference that lies only in the names of nodes.
    const lookAlike = readings[0].trees.join() === readings[1].trees.join();
    const lines = readings.map(({ semantics, count, trees, derivations }) => {
      const many = count === "0" ? "no parse" : describeCount(count);
      const tree = count === "1" && element("code", "", (lookAlike ? derivations : trees)[0]);
      return element("p", "note", `${semantics}: `, tree || many);
    });
    return [this.#witness(witness), ...lines];
  }

  #suggestion(suggestion: Suggestion, under: Semantics): HTMLElement {
    const { advice, edits, diff } = suggestion;
    const apply = button("apply", () => this.listener.apply(suggestion, under), "Apply");
    apply.ariaLabel = `Apply: ${advice.replaceAll("`", "")}`;
    // An imported module has no editor here, so its edits can only be shown.
    const isEditable = edits.every(({ file }) => file === "grammar");
    const effects = note(describeEffects(suggestion).join("; "));
    const words = element(
      "div",
      "",
      note(advice),
      !isEditable && element("pre", "", diff.join("\n")),
      effects,
    );
    return element("div", "suggestion", words, isEditable && apply);
  }

  #witness(text: string): HTMLElement {
    const made = button("witness", () => this.listener.load(text), text || "the empty input");
    made.title = "Load as the input";
    return made;
  }

  #settle(index: number, children: Child[]): void {
    const card = this.#cards[index];
    card.ariaBusy = "false";
    fill(card.querySelector(".body")!, ...children);
  }
}

function finding(tone: string, title: string, ...children: Child[]): HTMLElement {
  return element("div", `finding ${tone}`, element("h4", "", title), ...children);
}

/** Nothing was found. Only a proof is shown as good news. */
function clear(title: string, found: Proved | Bounded, ...more: Child[]): HTMLElement {
  if (found.verdict === "proved")
    return finding(
      "good",
      title,
      ...[`proved: ${found.reason}`, ...found.assumptions].map((it) => note(it)),
      ...more,
    );
  const bound = `${title} up to ${counted(found.bound, "token")}`;
  return finding(
    "",
    bound,
    note(`longer sentences are not ruled out, since ${found.obstacle}`),
    ...more,
  );
}

function describeRemoval({ reason, declaration }: Removal): HTMLElement {
  const where = declaration ? ` (line ${declaration.line}, \`${declaration.text}\`)` : "";
  return element("p", "note", ...prose(`${reason}${where}.`));
}
