/* A grammar with much of what Bison allows around its rules: %% { ' */
%{
#include <stdio.h>
static const char *close = "%}"; // don't stop here
%}
%require "3.2"
%define api.value.type {struct { int n; }}
%define parse.error verbose
%name_prefix="calc"
%code requires { typedef struct node node; /* } */ }
%union value { int number; char *text; }
%destructor { free($$); } <text> <*> NAME
%left "<=" '<'
%token <std::pair<int, a->b>> NUMBER 0x102 _("number"), LE "<="
%token <text> NAME UNUSED END 0 "end of file";
%left '+' '\055'
%precedence NEG
%type <number> sum
%expect 1
%start list
%%
sum[result]: sum[left] '+' sum { $result = $left + '}'; puts("{\"}"); }
    | sum '-' sum | sum LE sum
    | '-' sum %prec NEG { /* } */ // }
      }
    | "number" = { n = 1'000; }
list: %empty | list line.item ;
    | list error '\n'
%token IF ELSE;
line.item: NAME <number>{ $$ = 1; }[mid] '=' sum '\n' { done(); }
    | IF line.item %dprec 1 | IF line.item ELSE line.item
%%
int main() { the rest is not read: ' " {
