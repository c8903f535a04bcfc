/** What is known of the names that a flex file uses and does not define. */

import { Source, type Span } from "../../../text/source.js";
import { SCANNER_NAMES } from "../variables.js";

const code = (text: string): Span => new Source("flex", text).span(0, text.length);

/** What flex and the C library provide, as far as C can say it. It comes before the file's own code. */
export const LIBRARY = code(String.raw`
#define FLEX_SCANNER
#define YY_FLEX_MAJOR_VERSION 2
#define YY_FLEX_MINOR_VERSION 6
#define YY_FLEX_SUBMINOR_VERSION 4
#define __STDC__ 1
#define BEGIN YY_START =
#define YYSTATE YY_START
#define yy_top_state(...) yy_state_below
#define YY_AT_BOL() yy_at_line_start
#define yy_set_bol(value) (yy_at_line_start = (value))
#define REJECT REJECT()
#define YY_FLUSH_BUFFER yy_flush_buffer()
#define YYText() yytext
#define YYLeng() yyleng
#define yyget_text(scanner) yytext
#define yyget_leng(scanner) yyleng
#define yyget_extra(scanner) yyextra
#define YY_CURRENT_BUFFER yy_has_buffer
#define ferror(file) 0
#define strcmp(a, b) strncmp(a, b, INT_MAX)
#define strcasecmp(a, b) strncasecmp(a, b, INT_MAX)
#define stricmp strcasecmp
#define _stricmp strcasecmp
#define memcmp strncmp
enum { NULL, nullptr = 0, YY_NULL = 0, false = 0, true, FALSE = 0, TRUE, EOF = -1, INT_MAX = 0x7fffffff };
static int yy_has_buffer = 1;
void yypop_buffer_state() { yy_has_buffer = 0; }
int abs(int n) { return n < 0 ? -n : n; }
int isascii(int c) { return c >= 0 & c < 128; }
int isdigit(int c) { return c >= '0' & c <= '9'; }
int islower(int c) { return c >= 'a' & c <= 'z'; }
int isupper(int c) { return c >= 'A' & c <= 'Z'; }
int isalpha(int c) { return islower(c | 32); }
int isalnum(int c) { return isalpha(c) | isdigit(c); }
int isxdigit(int c) { return isdigit(c) | (c | 32) >= 'a' & (c | 32) <= 'f'; }
int isblank(int c) { return c == ' ' | c == '\t'; }
int isspace(int c) { return c == ' ' | c >= '\t' & c <= '\r'; }
int isprint(int c) { return c >= ' ' & c <= '~'; }
int isgraph(int c) { return c > ' ' & c <= '~'; }
int iscntrl(int c) { return isascii(c) & !isprint(c); }
int ispunct(int c) { return isgraph(c) & !isalnum(c); }
int tolower(int c) { return c + 32 * isupper(c); }
int toupper(int c) { return c - 32 * islower(c); }
int atoi(char *s) {
  while (isspace(*s)) s++;
  int n = 0, sign = *s == '-' ? -1 : 1;
  for (s += *s == '-' | *s == '+'; isdigit(*s); s++) n = 10 * n + sign * (*s - '0');
  return n;
}
char *strcat(char *to, char *s) { for (int i = strlen(to); to[i] = *s; i++) s++; return to; }
char *strchr(char *s, char c) { while (*s != c) if (!*s++) return 0; return s; }
char *strrchr(char *s, char c) { char *last = 0; do if (*s == c) last = s; while (*s++); return last; }
char *strpbrk(char *s, char *set) { s += strcspn(s, set); return *s ? s : 0; }
int strspn(char *s, char *set) { int n = 0; while (s[n] && strchr(set, s[n])) n++; return n; }
int strcspn(char *s, char *set) { int n = 0; while (!strchr(set, s[n])) n++; return n; }
`);

/** What flex defines unless the file's first section has. */
export const DEFAULTS = code(
  Object.entries({
    ECHO: "",
    YY_USER_ACTION: "",
    YY_USER_INIT: "",
    YY_BREAK: " break;",
    yyterminate: "() return 0",
  })
    .map(([name, rest]) => `#ifndef ${name}\n#define ${name}${rest}\n#endif\n`)
    .join(""),
);

/** The code that flex puts around the actions, and the action of its default rule. */
export const BEFORE_SCANNING = code(
  "{ static int yy_begun; if (!yy_begun) { YY_USER_INIT; yy_begun = 1; } }",
);
export const BEFORE_ACTION = code("YY_USER_ACTION");
export const READER = code("YY_INPUT(buffer, result, size)");
export const AFTER_ACTION = code("; YY_BREAK");
export const DEFAULT_ACTION = code("ECHO;");

/** The functions by which an action steers the scanner. */
export const CONTROL =
  /^(?:REJECT|(?:yy)?(?:input|unput)|yy(?:more|less|lex)|yy_(?:push_state|pop_state|flush_buffer))$/;
/** An action that assigns to these steers the scanner behind flex's back. */
export const INTERNAL =
  /^yy_(?:start(?:_stack_ptr)?|c_buf_p|[bc]p|hold_char|more_\w+|act|n_chars)$/;
export const SWITCHES_INPUT = /^yy(?:_switch_to_buffer|push_buffer_state|_scan_\w+|restart)$/;
/** The C library or flex changes these without a word in the file. */
export const VOLATILE = /^(?:errno|yylineno|yyin|yyout)$/;

/** A file may define these, as some do to reach flex's variables, but they keep their meaning. */
export const isFlexName = (name: string): boolean =>
  name === "yyextra" || SCANNER_NAMES.includes(name) || (CONTROL.test(name) && name !== "REJECT");

export const STOPS = /^(?:_?exit|abort|errx?|(?:sig)?longjmp|x?die)$|fatal|panic|_exit$/i;
/** Loggers stop if their first argument is one of these. */
export const STOPPING_LEVEL = /^(?:ERROR|FATAL|PANIC)$/;
export const REPORTS = /(?<!^[fp]|str)error|(?:^|_)err$/i;
export const PRINTS = /^(?:f?printf|f?puts|perror|cerr|cout)$/;
export const COMPLAINT =
  /err|illegal|invalid|\bbad\b|un(?:known|expected|terminated|recogni|closed|matched)|mystery/i;

export const DUPLICATES = /strn?dup$/i;
/** These change the text that their first argument points to. */
export const OVERWRITES =
  /^(?:str[nl]?(?:cpy|cat)|strtok\w*|v?sn?printf|mem(?:cpy|move|set))$|lower|upper/i;
/** These only read the arrays that they are given. */
export const ONLY_READS = /print|puts|^ato|^strto/;
/** A call of one of these is a cast, whose value is its first argument. */
export const CONVERSION = /^(?:symbol_type|token_(?:kind_)?type|yytoken\w+)$/;
