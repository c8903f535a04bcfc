/* JSON, as RFC 8259 defines it. The lexer is json.l. */
%token STRING NUMBER TRUE "true" FALSE "false" NULL "null"
%%
value    : STRING | NUMBER | "true" | "false" | "null"
         | '{' '}'
         | '{' members '}'
         | '[' ']'
         | '[' elements ']'
         ;
members  : STRING ':' value
         | members ',' STRING ':' value
         ;
elements : value
         | elements ',' value
         ;
