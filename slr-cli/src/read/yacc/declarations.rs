//! The `%` declarations of a yacc file.

use slr_core::{Algorithm, Associativity, Precedence};

use super::Reader;
use super::scanner::Token;
use super::symbols::{Class, Key};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// Directives of Bison and Berkeley yacc that change neither the language nor the tables.
const CODE_ONLY: &str = "code debug defines destructor error-verbose file-prefix \
    fixed-output-files header ident initial-action language lex-param locations name-prefix \
    no-lines output param parse-param printer pure-parser require skeleton token-table type union \
    verbose yacc";

/// Directives that do, or that stand in an alternative. A slip in one must not be passed over.
const MEANINGFUL: &str = "default-prec define dprec empty expect expect-rr left merge \
    no-default-prec nonassoc nterm prec precedence right start token";

/// The declarations that Bison takes after the `%%`, each with a `;`.
const AMONG_RULES: &str = "binary code default-prec destructor left no-default-prec nonassoc \
    nterm precedence printer right start term token type union";

impl Reader<'_> {
    /// Goes through the whole file for `%token NAME "alias"`.
    pub(super) fn find_aliases(&mut self) {
        while *self.ahead(0) != Token::End {
            let declares = matches!(self.ahead(0), Token::Directive(name) if is_token(name));
            self.advance();
            while declares && let Some((token, _)) = self.tagged_symbol() {
                self.number();
                if let (Key::Name(_) | Key::Character(_), Token::Text(alias)) =
                    (&token, self.ahead(0))
                {
                    self.symbols.add_alias(token, alias.clone());
                }
            }
        }
        self.at = 0;
    }

    /// Reads up to and including the first `%%`.
    pub(super) fn declarations(&mut self) -> Result<(), Diagnostic> {
        while !self.eat(&Token::Divider) {
            if !self.eat(&Token::Prologue) && !self.eat(&Token::Mark(';')) {
                self.declaration("a declaration, or the `%%` that comes before the rules")?;
            }
        }
        Ok(())
    }

    /// Reads what is not a rule after the `%%`. Anything lax here could swallow a rule's symbols.
    pub(super) fn declaration_among_rules(&mut self) -> Result<(), Diagnostic> {
        let (first, span) = (self.ahead(0).clone(), self.span());
        if let Token::Directive(name) = &first
            && !is_among(AMONG_RULES, name)
        {
            return Err(misplaced(name, span));
        }
        self.declaration("a rule, such as `name: symbols ;`")?;
        if self.eat(&Token::Mark(';')) {
            return Ok(());
        }
        Err(Diagnostic::error(span, "among the rules, a declaration must end with `;`"))
    }

    fn declaration(&mut self, expected: &str) -> Result<(), Diagnostic> {
        let Token::Directive(name) = self.ahead(0).clone() else {
            return Err(self.expected(expected));
        };
        let span = self.advance();
        match &*name {
            _ if is_token(&name) => self.declare_symbols(Class::Token, None)?,
            "nterm" => self.declare_symbols(Class::Rule, None)?,
            "left" => self.precedence_level(Associativity::Left)?,
            "right" => self.precedence_level(Associativity::Right)?,
            "nonassoc" | "binary" => self.precedence_level(Associativity::Nonassoc)?,
            "precedence" => self.precedence_level(Associativity::Unspecified)?,
            "default-prec" | "no-default-prec" => {
                self.no_default_precedence = name != "default-prec"
            }
            "start" => self.start()?,
            "define" => self.define()?,
            "expect" | "expect-rr" => {
                let count = self.number().ok_or_else(|| self.expected("a number of conflicts"))?;
                let declared = self.declared.get_or_insert_default();
                match &*name {
                    "expect" => declared.shift_reduce = count,
                    _ => declared.reduce_reduce = count,
                }
            }
            "glr-parser" | "nondeterministic-parser" => {
                let message = "this is read as a deterministic grammar\n\
                    Where Bison's GLR parser would try both moves of a conflict, slr makes one.\n\
                    After `slr import`, `#[fork]` on an alternative makes it try both.";
                self.warnings.push(Diagnostic::warning(span, message));
            }
            _ => {
                if !is_among(CODE_ONLY, &name) {
                    if nearest(MEANINGFUL, &name).is_some() {
                        return Err(misplaced(&name, span));
                    }
                    let message = format!("unknown directive `%{name}` is ignored");
                    self.warnings.push(Diagnostic::warning(span, message));
                }
                self.skip_arguments();
            }
        }
        Ok(())
    }

    fn tagged_symbol(&mut self) -> Option<(Key, Span)> {
        while self.eat(&Token::Tag) {}
        self.symbol()
    }

    fn declare_symbols(
        &mut self,
        class: Class,
        precedence: Option<Precedence>,
    ) -> Result<(), Diagnostic> {
        while let Some((key, span)) = self.tagged_symbol() {
            let id = self.symbols.declare(&key, &span, class)?;
            if let Some(precedence) = precedence {
                self.symbols.set_precedence(id, &span, precedence)?;
            }
            self.symbols.entry(id).is_end |= self.number() == Some(0);
        }
        Ok(())
    }

    fn precedence_level(&mut self, associativity: Associativity) -> Result<(), Diagnostic> {
        self.precedence_levels += 1;
        let precedence = Precedence { level: self.precedence_levels, associativity };
        self.declare_symbols(Class::Token, Some(precedence))
    }

    fn start(&mut self) -> Result<(), Diagnostic> {
        const MAX_STARTS: usize = 100;
        let mut next = Some(self.symbol().ok_or_else(|| self.expected("the name of a rule"))?);
        while let Some((key, span)) = next {
            let id = self.symbols.mention(&key, &span);
            if self.starts.len() == MAX_STARTS {
                let message = format!("the grammar passes the limit of {MAX_STARTS} start symbols");
                return Err(Diagnostic::error(span, message));
            }
            if self.starts.iter().all(|&(other, _)| other != id) {
                self.starts.push((id, span));
            }
            next = self.symbol();
        }
        Ok(())
    }

    fn define(&mut self) -> Result<(), Diagnostic> {
        let word = |token: &Token<'_>| match token {
            Token::Name(word) | Token::Code(word) => word.trim().to_ascii_lowercase(),
            Token::Text(word) => word.to_ascii_lowercase(),
            _ => String::new(),
        };
        let variable = word(self.ahead(0));
        if variable != "lr.type" && nearest("lr.type", &variable).is_some() {
            let message = format!("unknown variable `{variable}`; did you mean `lr.type`?");
            return Err(Diagnostic::error(self.span(), message));
        }
        if variable == "lr.type" {
            let span = self.advance();
            let algorithm = match &*word(self.ahead(0)) {
                "lalr" => Algorithm::Lalr,
                "ielr" => Algorithm::Ielr,
                "canonical-lr" | "canonical lr" => Algorithm::Lr1,
                "lr(0)" => Algorithm::Lr0,
                _ => return Err(self.expected("`lalr`, `ielr` or `canonical-lr`")),
            };
            if self.algorithm.replace(algorithm).is_some_and(|earlier| earlier != algorithm) {
                return Err(Diagnostic::error(span, "`lr.type` already has another value"));
            }
        }
        self.skip_arguments();
        Ok(())
    }

    fn skip_arguments(&mut self) {
        use Token::{Directive, Divider, End, Mark, Prologue};
        while !self.at_rule()
            && !matches!(self.ahead(0), Directive(_) | Prologue | Mark(';' | '|') | Divider | End)
        {
            self.advance();
        }
    }
}

fn is_token(directive: &str) -> bool {
    matches!(directive, "token" | "term")
}

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|known| known == name)
}

/// The one of `names` that `name` is, or is a slip for.
fn nearest(names: &'static str, name: &str) -> Option<&'static str> {
    let name = name.to_lowercase();
    let limit = |known: &str| if known.len() < 8 { 1 } else { 2 };
    let similar = names.split(' ').filter(|known| known.len().abs_diff(name.len()) <= 2);
    let distances = similar.map(|known| (strsim::osa_distance(known, &name), known));
    distances.filter(|&(distance, known)| distance <= limit(known)).min().map(|(_, known)| known)
}

fn misplaced(directive: &str, span: Span) -> Diagnostic {
    let problem = match nearest(MEANINGFUL, directive) {
        _ if is_among("dprec empty merge prec", directive) => {
            "belongs in an alternative".to_owned()
        }
        _ if is_among(CODE_ONLY, directive) || is_among(MEANINGFUL, directive) => {
            "belongs before the `%%`".to_owned()
        }
        Some(known) => format!("is not a directive; did you mean `%{known}`?"),
        None => "cannot stand among the rules".to_owned(),
    };
    Diagnostic::error(span, format!("`%{directive}` {problem}"))
}
