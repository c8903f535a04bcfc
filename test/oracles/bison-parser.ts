/** Has Bison generate a parser for a plain grammar, compiles it, and runs it. */

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { asYacc, isNonterminal, type PlainGrammar, type Rule } from "../reference/grammar.js";

/**
 * For each line it prints `@offset` for each error, and then the tree, `failed` or `forever`.
 * Bison hands the finished tree to the start symbol's destructor.
 * Lookahead correction can loop without running an action, so a timer of CPU time ends that.
 */
const PROLOGUE = String.raw`%{
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/time.h>
#define YYSTYPE const char *
static char line[256], heap[1 << 26], *free_space;
static const char *root;
static int next, token_start, reductions;
static sigjmp_buf escape;
static void give_up(int signal) { siglongjmp(escape, 1); }
static const char *node(const char *format, ...) {
  va_list children;
  if (++reductions > 500 || free_space - heap > 1 << 24) give_up(0);
  va_start(children, format);
  const char *text = free_space;
  free_space += vsprintf(free_space, format, children) + 1;
  va_end(children);
  return text;
}
static void yyerror(const char *message) {
  if (strcmp(message, "memory exhausted") == 0) give_up(0);
  printf("@%d ", token_start);
}
static int yylex(void) {
  token_start = next;
  return line[next] == '\n' ? 0 : line[next++];
}
%}
%destructor { root = $$; } START`;

const EPILOGUE = String.raw`%%
int main(void) {
  signal(SIGVTALRM, give_up);
  while (fgets(line, sizeof line, stdin)) {
    struct itimerval soon = {{0, 0}, {0, 50000}};
    setitimer(ITIMER_VIRTUAL, &soon, 0);
    free_space = heap;
    next = reductions = 0;
    if (sigsetjmp(escape, 1)) puts("forever");
    else puts(yyparse() == 0 ? root : "failed");
  }
}
`;

/** A rule may have `marks`, such as `%dprec 1`, and `code` for the end of its action. */
function actionOf({ lhs, rhs, marks = "", code = "" }: Rule & Record<string, unknown>): string {
  const format = [lhs, ...rhs.map((symbol) => (isNonterminal(symbol) ? "%s" : symbol))].join(" ");
  const values = rhs.flatMap((symbol, i) => (isNonterminal(symbol) ? [`, $${i + 1}`] : []));
  return `${marks} { $$ = node("(${format})"${values.join("")}); ${code} }`;
}

export function bisonFile(grammar: PlainGrammar): string {
  const directives = [
    PROLOGUE.replace("START", grammar.rules[0].lhs),
    ...(grammar.directives ?? []),
  ];
  return asYacc({ ...grammar, directives }, actionOf) + EPILOGUE;
}

/** Many grammars in one, since Bison and the compiler are slow to start. `prefixOf(i)` chooses one. */
export function united(grammars: readonly PlainGrammar[]): PlainGrammar {
  const rules = grammars.flatMap(({ rules }, i) => {
    const renamed = (symbol: string) => (isNonterminal(symbol) ? symbol + i : symbol);
    return [
      { lhs: "Top", rhs: [prefixOf(i), renamed(rules[0].lhs)] },
      ...rules.map((rule) => ({ ...rule, lhs: renamed(rule.lhs), rhs: rule.rhs.map(renamed) })),
    ];
  });
  return { rules };
}

export const prefixOf = (i: number) => "0123456789defghijlmqrstuvwxyz"[i];

export function runBison(
  tools: { bison: string; cc: string },
  cwd: string,
  grammar: PlainGrammar,
  inputs: string[],
) {
  writeFileSync(join(cwd, "g.y"), bisonFile(grammar));
  execFileSync(tools.bison, ["-Wnone", "-o", "g.c", "g.y"], { cwd });
  execFileSync(tools.cc, ["-w", "-o", "g", "g.c"], { cwd });
  const input = inputs.map((text) => text + "\n").join("");
  return execFileSync(join(cwd, "g"), { input, encoding: "utf8" }).trimEnd().split("\n");
}
