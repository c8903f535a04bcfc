/** The names by which a caller's lexer may give each terminal. */

import { realTerminals, type Column, type Tables } from "../tables.js";

export interface TokenNames {
  /** Names and aliases, and then the texts of the quoted ones. */
  readonly types: ReadonlyMap<string, Column>;
  readonly literals: ReadonlyMap<string, Column>;
}

const known = new WeakMap<object, TokenNames>();

export function tokenNames(tables: Tables): TokenNames {
  const { vocabulary, displayNames } = tables;
  if (!known.has(vocabulary)) {
    const names = realTerminals(tables).flatMap((column) =>
      [displayNames[column], vocabulary.terminals[column]].map((name) => [name, column] as const),
    );
    const literals = names.flatMap(([name, column]) =>
      column > 0 && /^(["']).+\1$/s.test(name) ? [[unquoted(name), column] as const] : [],
    );
    known.set(vocabulary, { types: new Map([...literals, ...names]), literals: new Map(literals) });
  }
  return known.get(vocabulary)!;
}

const ESCAPES = "a\x07b\bf\fn\nr\rt\tv\v";

function unquoted(name: string): string {
  return name
    .slice(1, -1)
    .replace(
      /\\(?:([0-7]{1,3})|x([\da-f]{1,2})|(.))/gis,
      (_, octal?: string, hex?: string, other?: string) => {
        if (other === undefined)
          return String.fromCharCode(parseInt(octal ?? hex!, octal ? 8 : 16));
        const at = ESCAPES.indexOf(other);
        return at % 2 === 0 ? ESCAPES[at + 1] : other;
      },
    );
}
