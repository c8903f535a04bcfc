/** Sets up what repair and completion need for one input. */

import { Store } from "../../forest/store/store.js";
import type { Resolved } from "../../forest/values/resolve.js";
import type { ParseOptions } from "../api.js";
import type { Machine, Opened } from "../machine.js";
import { Parse } from "../parse.js";
import { entryPoint, hasErrorRules } from "../tables.js";
import type { Input } from "../tokens/lexers.js";
import { Editor } from "./editor.js";
import { lexemesOf, type Lexemes } from "./lexemes.js";
import { Recogniser } from "./recogniser.js";
import { Replay } from "./replay.js";
import { callersTexts, probeFor, tokenTexts, type Probe } from "./token-texts.js";
import { Unclosed } from "./unclosed.js";

export class OpenInput {
  readonly opened: Opened;
  readonly lexemes: Lexemes;
  /** The text, if the grammar's own scanner reads it. Only then can an edited text be parsed too. */
  readonly ownText: string | undefined;
  readonly probe: Probe | undefined;

  constructor(
    readonly machine: Machine,
    private readonly input: Input,
    private readonly options: ParseOptions,
  ) {
    this.opened = this.#open();
    this.lexemes = lexemesOf(this.opened);
    this.ownText = typeof input === "string" && !options.lexer ? input : undefined;
    this.probe = typeof input === "string" ? probeFor(machine, options) : undefined;
  }

  recogniser(): Recogniser {
    const { tables } = this.machine;
    const { guardsFor, meter } = this.opened;
    const conditions = guardsFor?.(new Store(tables.vocabulary, meter, 0));
    return new Recogniser(this.lexemes, entryPoint(tables, this.options.start), conditions);
  }

  editor(): Editor {
    const { machine, lexemes, probe, ownText } = this;
    const texts =
      ownText === undefined ? callersTexts(machine, probe, lexemes) : tokenTexts(machine);
    const unclosed = probe && new Unclosed(lexemes, probe, () => this.#open().scanner);
    return new Editor(this.recogniser(), texts, unclosed);
  }

  /** A parse of the tokens that the scanner gives. */
  replay(options: ParseOptions, scanner = new Replay(this.lexemes), actions?: Resolved): Parse {
    const { tables, scanning } = this.machine;
    const opened = { meter: this.lexemes.meter.anew(), scanner };
    // Without `error` rules, yacc's recovery would only drop a token before it gave up.
    const recoveryFor = actions && !hasErrorRules(tables) ? undefined : scanning.recoveryFor;
    const replaying = { ...scanning, open: () => opened, recoveryFor };
    return new Parse({ ...this.machine, scanning: replaying }, [], options, actions);
  }

  #open(): Opened {
    const { tables, scanning } = this.machine;
    return scanning.open(tables, this.input, this.options, true);
  }
}
