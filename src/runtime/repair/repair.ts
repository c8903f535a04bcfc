/**
 * A forest for any input. A planner finds changes after which the input parses, and the ordinary
 * parser then parses the changed input: so the trees, and all that removes trees, are its own.
 */

import type { ScannedSource } from "../../forest/lexed.js";
import { SingleForest } from "../../forest/single.js";
import { headOf, Store } from "../../forest/store/store.js";
import type { ParseError, ParseOptions } from "../api.js";
import { errorFor } from "../causes/repaired.js";
import type { Machine } from "../machine.js";
import { Parse, type StoredResult } from "../parse.js";
import { entryPoint, hasErrorRules } from "../tables.js";
import type { Input } from "../tokens/lexers.js";
import { EditedText } from "./edited-text.js";
import { isPlain, type Editor } from "./editor.js";
import { EditWriter, mistakesOf, PADDINGS, type Mistake } from "./mistakes.js";
import { OpenInput } from "./open-input.js";
import { Planner } from "./plan.js";
import { Replay } from "./replay.js";

/** How many plans may fail before the text is cut short, and how many once all of it is gone. */
const LOCAL_STRIKES = 4;
const LAST_TRIES = 3;
/** Past this much work the input is noise, and more plans for all of it are not worth their time. */
const WORK_FOR_STRIKES = { first: 10_000_000, perCharacter: 32 };
const UNSURE = "this edit mends the tokens, but their text may be scanned differently";
const HOPELESS = "no way was found to end this input, so the tree is empty";

interface Repaired extends StoredResult {
  readonly mistakes: readonly Mistake[];
}

/** `isRepaired` is false where the input is correct, or the grammar's `error` rules were enough. */
export function parseRepaired(
  machine: Machine,
  input: Input,
  given: ParseOptions,
): { result: StoredResult; isRepaired: boolean } {
  const options = { ...given, onError: undefined };
  const isOwn = typeof input === "string" && !options.lexer;
  let open = isOwn ? undefined : new OpenInput(machine, input, options);
  try {
    const parse = open ? open.replay(options) : new Parse(machine, input, options);
    const first = parse.advance().result();
    if (first.errors.length === 0) return { result: first, isRepaired: false };
    open ??= new OpenInput(machine, input, options);
    const repair = new Repair(open, options);
    const repaired = repair.run(first);
    const hasRules = hasErrorRules(machine.tables);
    const { forest, errors } = hasRules ? repair.afterErrorRules(first, repaired) : repaired;
    (open.lexemes.meter.source as ScannedSource).deleted = errors.flatMap((it) => it.edits ?? []);
    const refused = refusedErrors(errors, given);
    const result = { ...first, forest: refused ? undefined : forest, errors: refused ?? errors };
    return { result, isRepaired: forest !== first.forest || refused !== undefined };
  } finally {
    open?.opened.close?.();
  }
}

class Repair {
  #editor: Editor;
  readonly #writer: EditWriter;
  /** A repaired input must parse without the help of `error` rules. */
  readonly #strict: ParseOptions;

  constructor(
    private readonly open: OpenInput,
    private readonly options: ParseOptions,
  ) {
    this.#editor = open.editor();
    this.#writer = new EditWriter(this.#editor, open.probe);
    this.#strict = { ...options, onError: () => false };
  }

  /** An edit can change how the text around it is scanned. Then that text is struck, for a new plan. */
  run(first: StoredResult): Repaired {
    const { ownText, machine, lexemes } = this.open;
    const hasLexer = machine.tables.scanning.kind === "lexer";
    let unsure: Repaired | undefined;
    for (let strikes = 0, lastTries = LAST_TRIES; lastTries > 0; strikes++) {
      const front = new Planner(this.#editor).run();
      const mistakes = front && mistakesOf(this.#editor, front);
      const { length } = lexemes.meter.source.text;
      let outcome = mistakes && ownText !== undefined ? this.#byText(ownText, mistakes) : length;
      if (typeof outcome !== "number") return outcome;
      const isAllCut = lexemes.cut <= 0;
      if (mistakes && !unsure && (hasLexer || isAllCut)) {
        const replayed = this.#byTokens(mistakes);
        if (typeof replayed !== "number") unsure = replayed;
        else if (ownText === undefined) outcome = replayed;
      }
      const isNoise =
        this.#editor.work > WORK_FOR_STRIKES.first + WORK_FOR_STRIKES.perCharacter * length;
      const isLocal = front !== undefined && strikes < LOCAL_STRIKES && !isNoise;
      // A lexer's tokens give a good tree, which is worth more than edits that cut the text short.
      if (unsure && hasLexer && (ownText === undefined || !isLocal)) break;
      if (isAllCut) lastTries--;
      this.#shun(
        mistakes?.findLast(({ start }) => start <= outcome),
        isAllCut,
      );
      this.#strike(outcome, isLocal ? 2 ** strikes : undefined, first.errors[0].offset);
    }
    return unsure ?? this.#empty(first.errors[0]);
  }

  /** The fault may lie in the text of an inserted token. If nothing else is left, it must. */
  #shun(culprit: Mistake | undefined, isAllCut: boolean): void {
    const { texts } = this.#editor;
    const odd = culprit?.inserted.filter((it) => texts[it] && (isAllCut || !isPlain(texts[it])));
    if (odd?.length) this.#editor = this.#editor.without(odd);
  }

  /** Without a `width`, it cuts the text short: at the failure, at the first error, and ever earlier. */
  #strike(offset: number, width: number | undefined, firstError: number): void {
    const { recogniser } = this.#editor;
    const { lexemes } = recogniser;
    const { cut } = lexemes;
    if (!width)
      lexemes.cut =
        cut === Infinity
          ? offset
          : cut > firstError
            ? firstError
            : cut - 8 * (firstError - cut) - 1;
    const range = width
      ? { start: offset - width, end: offset + 1 }
      : { start: lexemes.cut, end: Infinity };
    recogniser.struck = [...recogniser.struck, range];
  }

  /** The grammar's `error` rules keep the errors that they deal with, which only gain edits. */
  afterErrorRules(first: StoredResult, repaired: Repaired): StoredResult {
    const { lexemes } = this.open;
    const foundAt = repaired.mistakes.map(
      ({ changes }) => lexemes.next(changes[0].stuck.last).start,
    );
    let byRules = first;
    let kept = repaired.errors.length;
    if (!first.forest) {
      if (first.errors.length === 1) return repaired;
      kept = foundAt.findIndex((offset) => offset >= first.errors.at(-1)!.offset);
      if (kept <= 0) return repaired;
      const changes = repaired.mistakes.slice(kept).flatMap((mistake) => mistake.changes);
      byRules = this.open.replay(this.options, new Replay(lexemes, changes)).advance().result();
      if (!byRules.forest || byRules.errors.length === 0) return repaired;
    }
    const edits = repaired.errors.slice(0, kept).flatMap((error) => error.edits!);
    const doubt = repaired.errors[0].notes.filter((note) => note === UNSURE);
    let taken = 0;
    const errors = byRules.errors.map((error, i, all) => {
      const from = taken;
      while (taken < edits.length && foundAt[taken] < (all.at(i + 1)?.offset ?? Infinity)) taken++;
      return { ...error, notes: [...error.notes, ...doubt], edits: edits.slice(from, taken) };
    });
    return { forest: byRules.forest, errors: inOrder([...errors, ...repaired.errors.slice(kept)]) };
  }

  /** Parses the edited text, which proves the edits. If it does not parse, gives the offset. */
  #byText(text: string, mistakes: readonly Mistake[]): Repaired | number {
    const closers = mistakes.map(({ closer }) => closer.length);
    const tried = new Set<string>();
    let furthest = 0;
    for (const padding of PADDINGS) {
      const edits = mistakes.map((mistake) => this.#writer.edit(mistake, padding));
      const edited = new EditedText(text, edits, closers);
      if (tried.size === tried.add(edited.text).size) continue;
      const parse = new Parse(this.open.machine, edited.text, this.#strict);
      const { forest, errors } = parse.advance().result();
      const store =
        forest && errors.length === 0
          ? edited.moveBack(forest.store, forest.root, this.open.lexemes.meter)
          : edited.original(errors.at(0)?.offset ?? edited.text.length);
      if (typeof store === "number") furthest = Math.max(furthest, store);
      else {
        const errors = mistakes.map((mistake, i) => errorFor(this.#editor, mistake, edits[i]));
        return { forest: this.#forest(store, forest!.root), errors, mistakes };
      }
    }
    return furthest;
  }

  #byTokens(mistakes: readonly Mistake[]): Repaired | number {
    const { lexemes, ownText } = this.open;
    const scanner = new Replay(
      lexemes,
      mistakes.flatMap(({ changes }) => changes),
    );
    const { forest, errors: failures } = this.open.replay(this.#strict, scanner).advance().result();
    if (!forest || failures.length > 0 || mistakes.length === 0) return failures.at(0)?.offset ?? 0;
    const errors = mistakes.map((mistake) => {
      const error = errorFor(this.#editor, mistake, this.#writer.edit(mistake, "needed"));
      return ownText === undefined ? error : { ...error, notes: [...error.notes, UNSURE] };
    });
    return { forest, errors, mistakes };
  }

  /** For a grammar that has no sentence, or none that the search can find. */
  #empty(error: ParseError): Repaired {
    const { tables } = this.open.machine;
    const { productions } = tables.vocabulary;
    const { symbol } = entryPoint(tables, this.options.start);
    const store = new Store(tables.vocabulary, this.open.lexemes.meter, 0);
    const production = productions.findIndex((info) => info.symbol === symbol);
    const node =
      production < 0 ? store.addToken(0, 0, 0) : store.addEmpty(headOf(production, 0), 0);
    const root = store.addDerivation(headOf(productions.length - 1, 1), Int32Array.of(node), 0, 1);
    const errors = [{ ...error, notes: [...error.notes, HOPELESS], edits: [] }];
    return { forest: this.#forest(store, root), errors, mistakes: [] };
  }

  #forest(store: Store, root: number): SingleForest {
    return new (this.open.machine.glr?.Forest ?? SingleForest)(store, root);
  }
}

/** Errors are known only when all of them are. One that `onError` refuses is the last. */
export function refusedErrors(
  errors: readonly ParseError[],
  { onError }: ParseOptions,
): ParseError[] | undefined {
  const stop = errors.findIndex((error) => onError?.(error) === false);
  return stop < 0 ? undefined : errors.slice(0, stop + 1);
}

export function inOrder(errors: ParseError[]): ParseError[] {
  return errors.sort((a, b) => a.offset - b.offset);
}
