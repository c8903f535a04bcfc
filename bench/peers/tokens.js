/** The tokens of the peers that take regular expressions. */

export const NAME = /[a-z][a-z0-9]*/;
export const NUMBER = /[0-9]+(?:\.[0-9]+)?/;
export const SPACE = /[ \t\r\n]+/;
// eslint-disable-next-line no-control-regex -- JSON bars them from strings
export const JSON_STRING = /"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"/;
export const JSON_NUMBER = /-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?/;
export const JSON_WORDS = new Map([
  ["true", true],
  ["false", false],
  ["null", null],
]);
