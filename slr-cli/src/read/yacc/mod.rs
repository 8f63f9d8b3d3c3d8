//! Reads yacc and Bison grammars. What concerns only the generated code is passed over.

mod declarations;
mod rules;
mod scanner;
mod symbols;

use slr_core::{Algorithm, ConflictCounts, Notation};

use super::draft::{Draft, DraftProduction, PrecedenceOf, SymbolId};
use super::{Document, Request};
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use scanner::Token;
use symbols::{Key, Symbols};

pub(super) fn read(
    source: &Source,
    request: Request<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Document, Diagnostic> {
    let mut reader = Reader { tokens: scanner::scan(&source.text)?, ..Reader::default() };
    if !reader.tokens.iter().any(|(token, _)| *token == Token::Divider) {
        let message = "no `%%` in this yacc file\n\
            Its rules must come after one. For textbook BNF, use another extension, such as \
            `.bnf`.";
        return Err(Diagnostic::error(reader.span(), message));
    }
    reader.find_aliases();
    let outcome = reader.declarations().and_then(|()| reader.rules());
    let outcome = outcome.and_then(|()| reader.check_precedence_tokens());
    diagnostics.append(&mut reader.warnings);
    outcome?;
    let mut undefined = reader.symbols.undefined();
    if let Some(last) = undefined.pop() {
        diagnostics.append(&mut undefined);
        return Err(last);
    }

    let starts = reader.start_rules()?;
    let Reader { symbols, mut productions, algorithm, declared, no_default_precedence, .. } =
        reader;
    for production in productions.iter_mut().filter(|_| no_default_precedence) {
        if production.precedence == PrecedenceOf::LastToken {
            production.precedence = PrecedenceOf::Nothing;
        }
    }
    let symbols = symbols.finish(diagnostics);
    let draft = Draft { notation: Notation::Yacc, symbols, productions, starts };
    Ok(Document { algorithm, declared, ..draft.finish(source, request.start, diagnostics)? })
}

#[derive(Default)]
struct Reader<'a> {
    tokens: Vec<(Token<'a>, Span)>,
    at: usize,
    symbols: Symbols,
    productions: Vec<DraftProduction>,
    /// What `%start` names.
    starts: Vec<(SymbolId, Span)>,
    /// What each `%prec` names.
    precedence_tokens: Vec<(SymbolId, Span)>,
    first_rule: Option<SymbolId>,
    algorithm: Option<Algorithm>,
    declared: Option<ConflictCounts>,
    precedence_levels: u32,
    no_default_precedence: bool,
    mid_rule_actions: usize,
    warnings: Vec<Diagnostic>,
}

impl<'a> Reader<'a> {
    /// The token that is `distance` ahead, or [`Token::End`].
    fn ahead(&self, distance: usize) -> &Token<'a> {
        self.tokens.get(self.at + distance).map_or(&Token::End, |(token, _)| token)
    }

    fn span(&self) -> Span {
        self.tokens[self.at].1.clone()
    }

    /// Passes the next token, unless it is the last, and returns its span.
    fn advance(&mut self) -> Span {
        let span = self.span();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        span
    }

    fn eat(&mut self, token: &Token<'_>) -> bool {
        (self.ahead(0) == token).then(|| self.advance()).is_some()
    }

    fn expected(&self, what: &str) -> Diagnostic {
        Diagnostic::error(self.span(), format!("expected {what}"))
    }

    /// Whether `name:` or `name[reference]:` is next. This is all that ends a rule with no `;`.
    fn at_rule(&self) -> bool {
        let colon = 1 + usize::from(*self.ahead(1) == Token::Reference);
        matches!(self.ahead(0), Token::Name(_)) && *self.ahead(colon) == Token::Mark(':')
    }

    fn symbol(&mut self) -> Option<(Key, Span)> {
        let key = match self.ahead(0) {
            Token::Name(name) if !self.at_rule() => Key::Name((*name).to_owned()),
            Token::Character(character) => Key::Character(*character),
            Token::Text(text) => Key::Text(text.clone()),
            _ => return None,
        };
        Some((key, self.advance()))
    }

    fn number(&mut self) -> Option<usize> {
        let Token::Number(number) = *self.ahead(0) else { return None };
        self.advance();
        Some(number)
    }

    fn start_rules(&self) -> Result<Vec<SymbolId>, Diagnostic> {
        let first = self.first_rule.ok_or_else(|| self.expected("a rule after the `%%`"))?;
        if let Some((_, span)) = self.starts.iter().find(|(id, _)| !self.symbols.is_rule(*id)) {
            return Err(Diagnostic::error(span.clone(), "the start symbol has no rule"));
        }
        let named: Vec<SymbolId> = self.starts.iter().map(|&(id, _)| id).collect();
        Ok(if named.is_empty() { vec![first] } else { named })
    }
}
