/** The grammar's half of the page: two editors, how to read them, and what is wrong with them. */

import type { Suggestion } from "../../analysis/advice/suggest.js";
import { DIALECTS } from "../../grammar/grammar.js";
import type { Diagnostic } from "../../text/diagnostic.js";
import type { Read } from "../messages.js";
import type { Sources } from "../state.js";
import { button, element, fill, find, prose } from "./dom.js";
import { Editor } from "./editor.js";

const NAMES = { yacc: "yacc", happy: "Happy", rascal: "Rascal" };
const TABS = ["grammar", "lexer"] as const;
type Tab = (typeof TABS)[number];
const MOST_PROBLEMS = 50;

export class SourcesPanel {
  readonly #editors: Record<Tab, Editor>;
  readonly #dialect = find<HTMLSelectElement>("#dialect");
  readonly #start = find<HTMLInputElement>("#start");
  #given: Sources = { grammar: "", lexer: "", modules: [] };

  constructor(edited: () => void) {
    const editor = (tab: Tab, label: string, hint: string): Editor =>
      new Editor(find(`#${tab}`), { label, hint, numbered: true, edited });
    this.#editors = {
      grammar: editor("grammar", "Grammar", "A yacc, Happy or Rascal grammar"),
      lexer: editor("lexer", "Lexer", "A flex file. Without one, a token matches its own name."),
    };
    this.#editors.lexer.highlightAs("flex");
    const dialects = DIALECTS.map((dialect) => new Option(NAMES[dialect], dialect));
    fill(this.#dialect, new Option("Auto", ""), ...dialects);
    this.#dialect.addEventListener("change", edited);
    this.#start.addEventListener("input", edited);
    for (const tab of TABS) find(`#${tab}-tab`).addEventListener("click", () => this.#open(tab));
  }

  get sources(): Sources {
    return {
      ...this.#given,
      grammar: this.#editors.grammar.text,
      lexer: this.#editors.lexer.text,
      dialect: DIALECTS.find((dialect) => dialect === this.#dialect.value),
      start: this.#start.value.trim() || undefined,
    };
  }

  set sources(sources: Sources) {
    this.#given = sources;
    for (const tab of TABS) this.#editors[tab].text = sources[tab];
    this.#dialect.value = sources.dialect ?? "";
    this.#start.value = sources.start ?? "";
    this.#open("grammar");
  }

  /** The edits must all be of the grammar. */
  apply({ edits, tables }: Suggestion): void {
    if (tables) this.#given = { ...this.#given, tables };
    if (edits.length === 0) return;
    this.#open("grammar");
    this.#editors.grammar.apply(edits);
  }

  show({ dialect, diagnostics, refusal }: Read): void {
    if (dialect) this.#editors.grammar.highlightAs(dialect);
    const detected = dialect && this.#dialect.value === "";
    this.#dialect.options[0].text = detected ? `Auto: ${NAMES[dialect]}` : "Auto";
    find("#lexer-tab").hidden = dialect === "rascal";
    if (dialect === "rascal") this.#open("grammar");
    for (const tab of TABS) this.#editors[tab].mark(diagnostics.filter(({ file }) => file === tab));
    const gravestFirst = diagnostics.toSorted((a, b) => a.severity.localeCompare(b.severity));
    fill(
      find("#problems"),
      refusal !== undefined && element("pre", "fault", refusal),
      ...gravestFirst.slice(0, MOST_PROBLEMS).map((found) => this.#problem(found)),
    );
  }

  #problem({ severity, file, offset, line, column, message, notes }: Diagnostic): HTMLElement {
    const tab = TABS.find((name) => name === file);
    const prefix = file === "grammar" ? "" : `${file}:`;
    const place = element("span", "where", `${prefix}${line}:${column}`);
    const lines = notes.map((note) => element("span", "note", ...prose(note)));
    const content = [place, ...prose(message), ...lines];
    const className = `fault ${severity}`;
    if (!tab) return element("div", className, ...content);
    const visit = (): void => {
      this.#open(tab);
      this.#editors[tab].goTo(offset);
    };
    return button(className, visit, ...content);
  }

  #open(chosen: Tab): void {
    for (const tab of TABS) {
      find(`#${tab}`).hidden = tab !== chosen;
      find(`#${tab}-tab`).ariaPressed = String(tab === chosen);
    }
  }
}
