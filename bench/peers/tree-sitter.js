/** tree-sitter's own grammar for Java, compiled to WebAssembly. */

import { createRequire } from "node:module";
import { Language, Parser } from "web-tree-sitter";

await Parser.init();
const wasm = createRequire(import.meta.url).resolve("tree-sitter-java/tree-sitter-java.wasm");
export const javaParser = new Parser().setLanguage(await Language.load(wasm));

/** Its trees stay inside WebAssembly's memory, and must be freed. */
export const java = () => (text) => javaParser.parse(text).delete();
