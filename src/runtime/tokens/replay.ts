/** Lets one input be parsed twice, although its tokens can be drawn only once. */

import type { ParseOptions } from "../api.js";
import { isIterable, isMoo, type Input, type InputToken, type LexerFunction } from "./lexers.js";

/** Each call of the result gives the arguments for one parse, which starts with the tokens drawn so far. */
export function replayable(input: Input, options: ParseOptions): () => [Input, ParseOptions] {
  const { lexer } = options;
  if (isIterable(input) && !ArrayBuffer.isView(input)) {
    const tokens = recorded(input);
    return () => [tokens, options];
  }
  if (isIterable(lexer) && !isMoo(lexer)) {
    const tokens = recorded(lexer);
    return () => [input, { ...options, lexer: tokens }];
  }
  if (typeof lexer !== "function") return () => [input, options];
  const drawn: ReturnType<LexerFunction>[] = [];
  return () => {
    let index = 0;
    const replay: LexerFunction = (request) => {
      if (index === drawn.length) drawn.push(lexer(request));
      return drawn[index++];
    };
    return [input, { ...options, lexer: replay }];
  };
}

/** Each pass over the result starts at the first token. */
export function recorded(tokens: Iterable<InputToken | string>): Iterable<InputToken | string> {
  const iterator = tokens[Symbol.iterator]();
  const drawn: IteratorResult<InputToken | string>[] = [];
  return {
    [Symbol.iterator]() {
      let index = 0;
      return { next: () => (drawn[index++] ??= iterator.next()) };
    },
  };
}
