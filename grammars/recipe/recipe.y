%token NUMBER UNIT WORD
%%
recipe     : ingredient | recipe ',' ingredient ;
ingredient : amount name ;
amount     : NUMBER | NUMBER UNIT ;
name       : WORD | name WORD ;
