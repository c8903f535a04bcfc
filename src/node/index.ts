/** `coppice/node`: the part of the library that needs a file system. */

export { loadGrammar, type LoadOptions } from "./load.js";
