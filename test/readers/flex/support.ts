/** Runs a flex file by itself, in Coppice and in real flex. */

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Engine } from "../../../src/compile/engine.js";
import { readGrammar } from "../../../src/index.js";
import { encode } from "../../../src/render/module/encode.js";
import { machineFor } from "../../../src/runtime/parts.js";
import { decode } from "../../../src/runtime/stored/decode.js";
import { findTool } from "../../support/tools.js";

const flex = findTool("flex");
const gcc = findTool("gcc");
export const hasFlex = Boolean(flex && gcc);

/** No two of its tokens are equivalent. */
export const GRAMMAR = `%token A B C D E F G H BAD
%%
s: %empty | s A | s B | s C | s D | s E | s F | s G | s H | s '+' | s '-' | '-' '+' H G F E D C B A;`;

export const withLexer = (text, grammar = GRAMMAR) =>
  readGrammar(grammar, { name: "g.y", lex: { name: "g.l", text } });

/** For a flex file: gives the tokens of an input, each as `NAME=text;`. `stored`: as a generated module would. */
export function tokeniser(lexer, { stored = false } = {}) {
  let { tables } = new Engine(typeof lexer === "string" ? withLexer(lexer) : lexer, {});
  if (stored) tables = decode(encode(tables), machineFor(tables).scanning.decode);
  return (input) => {
    const { scanner } = machineFor(tables).scanning.open(tables, input, {}, false);
    let tokens = "";
    for (scanner.read(); scanner.terminal !== 0; scanner.read())
      tokens += `${tables.vocabulary.terminals[scanner.terminal] ?? "invalid"}=${scanner.value()};`;
    return tokens;
  };
}

export const withoutTexts = (tokens) => tokens.replace(/=[^;]*;/g, " ").trim();

const HEADER = "enum { A = 258, B, C, D, E, F, G, H, BAD };\n#include <ctype.h>\n";

/** Each input gets a process of its own, and so fresh variables. A `~` ends its tokens. */
const driver = (count) => String.raw`
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <sys/wait.h>
#define EACH(X) ${Array.from({ length: count }, (_, i) => `X(${i})`).join(" ")}
#define DECLARE(i) extern FILE *l##i##in, *l##i##out; extern char *l##i##text; int l##i##lex(void);
#define ROW(i) { &l##i##in, &l##i##out, &l##i##text, l##i##lex },
EACH(DECLARE)
struct { FILE **in, **out; char **text; int (*lex)(void); } lexers[] = { EACH(ROW) };
int main(int argc, char **argv) {
  for (int i = 1; i < argc; i += 2) {
    int status;
    if (fork()) { wait(&status); if (status) write(1, "!~", 2); continue; }
    int n = atoi(argv[i]);
    alarm(10);
    *lexers[n].in = fmemopen(argv[i + 1], strlen(argv[i + 1]), "r");
    *lexers[n].out = fmemopen(0, 4096, "w");
    for (int t; (t = lexers[n].lex()) > 0;) {
      char *text = *lexers[n].text;
      if (t >= A && t <= H) printf("%c=%s;", 'A' + t - A, text);
      else if (t == '+' || t == '-') printf("'%c'=%s;", t, text);
      else printf("invalid=%s;", text);
    }
    putchar('~');
    exit(0);
  }
}`;

/** For each `{ lexer, inputs }`, the tokens that real flex finds in each input; or nothing, if it dies. */
export function realTokens(cases) {
  const cwd = mkdtempSync(join(tmpdir(), "coppice-"));
  const run = (program, ...args) =>
    execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe" });
  try {
    writeFileSync(join(cwd, "tokens.h"), HEADER);
    writeFileSync(join(cwd, "main.c"), driver(cases.length));
    const sources = cases.map(({ lexer }, i) => {
      writeFileSync(join(cwd, `${i}.l`), `${lexer}\n`);
      run(flex, "-w", "--noyywrap", `-Pl${i}`, `-o${i}.c`, `${i}.l`);
      return `${i}.c`;
    });
    run(gcc, "-w", "-fsigned-char", "-include", "tokens.h", "main.c", ...sources);
    const jobs = cases.flatMap(({ inputs }, i) => inputs.flatMap((input) => [`${i}`, input]));
    const outputs = run(join(cwd, "a.out"), ...jobs)
      .split("~")
      .map((it) => (it.endsWith("!") ? undefined : it));
    return cases.map(({ inputs }) => outputs.splice(0, inputs.length));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
