/** Remembers the texts that a grammar is read from, so that it can be read again with edits. */

import type { Files, Grammar } from "../grammar/grammar.js";
import type { ModuleResolver } from "./rascal/index.js";

type Read = (text: string, resolve: ModuleResolver) => Grammar;

export class RecordedFiles implements Files {
  readonly texts = new Map<string, string>();
  readonly #modules = new Map<string, ReturnType<ModuleResolver>>();

  constructor(
    private readonly main: { readonly name: string; readonly text: string },
    private readonly find: ModuleResolver | undefined,
    private readonly read: Read,
  ) {
    this.texts.set(main.name, main.text);
  }

  readonly resolve: ModuleResolver = (module, root) => {
    const found = this.find?.(module, root);
    this.#modules.set(module, found);
    if (found && !this.texts.has(found.name)) this.texts.set(found.name, found.text);
    return found;
  };

  /** No edit adds an import, so the caller's resolver is not asked again. */
  reread(edited: ReadonlyMap<string, string>): Grammar {
    return this.read(edited.get(this.main.name) ?? this.main.text, (module) => {
      const found = this.#modules.get(module);
      return found && { name: found.name, text: edited.get(found.name) ?? found.text };
    });
  }
}
