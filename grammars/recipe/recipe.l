%option noyywrap
%{
#include "units.h"
%}
%%
[0-9]+(\/[0-9]+)?  return NUMBER;
[a-z]+             return is_unit(yytext) ? UNIT : WORD;
[ \t\r\n]+         /* skipped */
.                  return yytext[0];
