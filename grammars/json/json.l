%option noyywrap
DIGITS  [0-9]+
ESCAPE  \\(["\\/bfnrt]|u[0-9a-fA-F]{4})
%%
\"([^"\\\x00-\x1f]|{ESCAPE})*\"                      return STRING;
-?(0|[1-9][0-9]*)("."{DIGITS})?([eE][+-]?{DIGITS})?  return NUMBER;
true                                                 return TRUE;
false                                                return FALSE;
null                                                 return NULL;
[ \t\r\n]+                                           /* skipped */
.                                                    return yytext[0];
