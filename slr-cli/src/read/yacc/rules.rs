//! The rules section of a yacc file.

use super::Reader;
use super::scanner::Token;
use super::symbols::{Class, Key};
use crate::diagnostic::Diagnostic;
use crate::read::draft::{DraftProduction, PrecedenceOf, SymbolId};
use crate::source::Span;

impl Reader<'_> {
    pub(super) fn rules(&mut self) -> Result<(), Diagnostic> {
        // POSIX lets a `|` continue a rule even after its `;`.
        let mut current = None;
        loop {
            match (self.ahead(0), current) {
                (Token::End, _) => return Ok(()),
                (Token::Mark(';') | Token::Prologue, _) => _ = self.advance(),
                (Token::Mark('|'), Some(lhs)) => self.alternative(lhs)?,
                (Token::Name(name), _) if self.at_rule() => {
                    let (key, span) = (Key::Name((*name).to_owned()), self.advance());
                    let lhs = self.symbols.declare(&key, &span, Class::Rule)?;
                    self.first_rule.get_or_insert(lhs);
                    self.eat(&Token::Reference);
                    self.alternative(lhs)?;
                    current = Some(lhs);
                }
                _ => self.declaration_among_rules()?,
            }
        }
    }

    /// Reads an alternative, from the `:` or `|` before it.
    fn alternative(&mut self, lhs: SymbolId) -> Result<(), Diagnostic> {
        let opener = self.advance();
        let mut rhs = Vec::new();
        let mut precedence = PrecedenceOf::LastToken;
        let mut covered: Option<Span> = None;
        let mut empty_mark = None;
        // The latest action, which turns out to be in mid-rule if a symbol or an action follows.
        let mut action: Option<Span> = None;
        loop {
            if let Some((key, span)) = self.symbol() {
                rhs.extend(self.mid_rule_action(action.take())?);
                rhs.push(self.symbols.use_in_rule(&key, &span));
                covered = Some(covered.map_or(span.start, |covered| covered.start)..span.end);
                continue;
            }
            let span = self.span();
            match self.ahead(0) {
                Token::Code(_) => rhs.extend(self.mid_rule_action(action.replace(span))?),
                // The first yaccs wrote `= { action }`.
                Token::Mark('=') | Token::Tag if matches!(self.ahead(1), Token::Code(_)) => {}
                Token::Reference if self.may_be_named() => {}
                Token::Reference => {
                    let message = "a `[name]` must come right after the symbol that it names\n\
                        yacc has no optional parts: write an alternative with it and one without.";
                    return Err(Diagnostic::error(span, message));
                }
                Token::Directive(name) => match &**name {
                    "empty" if empty_mark.is_some() => return Err(repeated("%empty", span)),
                    "prec" if precedence != PrecedenceOf::LastToken => {
                        return Err(repeated("%prec", span));
                    }
                    "empty" => empty_mark = Some(span),
                    "prec" => {
                        precedence = PrecedenceOf::Token(self.precedence_token()?);
                        continue;
                    }
                    "dprec" | "merge" | "expect" | "expect-rr" => {
                        self.advance();
                        if !matches!(self.ahead(0), Token::Number(_) | Token::Tag) {
                            return Err(self.expected("a number, or `<function>` after `%merge`"));
                        }
                    }
                    _ => break,
                },
                _ => break,
            }
            self.advance();
        }
        if let Some(mark) = empty_mark.clone().filter(|_| !rhs.is_empty()) {
            return Err(Diagnostic::error(mark, "`%empty` in an alternative that is not empty"));
        }
        let span = covered.or(empty_mark).unwrap_or(opener);
        self.productions.push(DraftProduction { lhs, rhs, precedence, span });
        Ok(())
    }

    fn precedence_token(&mut self) -> Result<SymbolId, Diagnostic> {
        self.advance();
        let (key, span) = self.symbol().ok_or_else(|| self.expected("a token after `%prec`"))?;
        let id = self.symbols.mention(&key, &span);
        self.precedence_tokens.push((id, span));
        Ok(id)
    }

    /// Checks what each `%prec` names, once all declarations have been read.
    pub(super) fn check_precedence_tokens(&mut self) -> Result<(), Diagnostic> {
        for (id, span) in std::mem::take(&mut self.precedence_tokens) {
            if self.symbols.is_rule(id) {
                return Err(Diagnostic::error(span, "`%prec` takes a token, and this is a rule"));
            }
            if let Some(name) = self.symbols.assume_token(id) {
                let message = format!(
                    "`{name}` is not declared, so this alternative has no precedence\n\
                     To give it one, add `%precedence {name}` among the other levels."
                );
                self.warnings.push(Diagnostic::warning(span, message));
            }
        }
        Ok(())
    }

    fn may_be_named(&self) -> bool {
        use Token::{Character, Code, Name, Text};
        matches!(self.tokens[self.at - 1].0, Name(_) | Character(_) | Text(_) | Code(_))
    }

    /// The empty rule that stands for an action. As in Bison, it is numbered before its host.
    fn mid_rule_action(&mut self, action: Option<Span>) -> Result<Option<SymbolId>, Diagnostic> {
        let Some(span) = action else { return Ok(None) };
        self.mid_rule_actions += 1;
        let key = Key::MidRuleAction(self.mid_rule_actions);
        let lhs = self.symbols.declare(&key, &span, Class::Rule)?;
        let precedence = PrecedenceOf::LastToken;
        self.productions.push(DraftProduction { lhs, rhs: Vec::new(), precedence, span });
        Ok(Some(lhs))
    }
}

fn repeated(directive: &str, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("an alternative can have only one `{directive}`"))
}
