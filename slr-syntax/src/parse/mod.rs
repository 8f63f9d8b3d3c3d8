//! Reads tokens into the syntax tree. After a mistake it resumes at the next alternative or item,
//! so that a half-typed grammar keeps all that is intact.

mod attributes;
mod habits;
mod header;
mod lexical;
mod look;
mod rule;
mod token;

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use slr_core::Associativity;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser as _};
use syn::{Ident, Lit, Token};

use crate::ast::{File, Mode, Name, PrecedenceLine, TokenName, word_of};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::limits::MAX_BRACKET_NESTING;
use attributes::Target;
use look::Item;

const TOKEN_NAME: &str = "a token's name or a literal";

type Parsed<T> = Result<T, Diagnostic>;

struct Parser<'a> {
    file: File,
    diagnostics: &'a mut Diagnostics,
    /// Whether there is a `type Token`, which may come after the tokens that it gives a meaning.
    own_lexer: bool,
    /// The options and header items met so far, each of which may stand only once.
    settings: Vec<String>,
    /// How many symbols enclose the one being read.
    nesting: usize,
    /// The first `b"..."`, which needs an option that may come later.
    byte_string: Option<Span>,
}

pub(crate) fn parse(tokens: TokenStream, diagnostics: &mut Diagnostics) -> File {
    if let Some(span) = too_deep(&tokens) {
        diagnostics.broken(span, format!("brackets nest more than {MAX_BRACKET_NESTING} deep"));
        return File::default();
    }
    let mut parser = Parser {
        file: File::default(),
        diagnostics,
        own_lexer: false,
        settings: Vec::new(),
        nesting: 0,
        byte_string: None,
    };
    _ = within(tokens, |input| {
        parser.own_lexer = look::has_token_type(input.cursor());
        parser.items(input, None);
        Ok(())
    });
    if let Some(span) = parser.byte_string.filter(|_| !parser.file.options.bytes) {
        let message = "a byte string needs input of bytes; add `#![bytes]`, or drop the `b`";
        parser.diagnostics.broken(span, message);
    }
    token::declare_bare_literals(&mut parser.file);
    parser.file
}

/// syn recurses on brackets, so their depth is checked first, without recursion.
fn too_deep(tokens: &TokenStream) -> Option<Span> {
    let mut open = vec![tokens.clone().into_iter()];
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) if open.len() > MAX_BRACKET_NESTING => {
                return Some(group.span_open());
            }
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(_) => {}
            None => _ = open.pop(),
        }
    }
    None
}

/// Runs `read` on `tokens`, all of which it must use.
fn within<T>(tokens: TokenStream, read: impl FnOnce(ParseStream<'_>) -> Parsed<T>) -> Parsed<T> {
    let read_all = |input: ParseStream<'_>| {
        let mut result = read(input);
        // At the end of its input, syn points at the whole macro.
        if let Err(error) = &mut result
            && error.message.starts_with("unexpected end of input")
        {
            *error = Diagnostic::error(input.cursor().prev_span(), "expected more after this");
        }
        if result.is_ok() && !input.is_empty() {
            result = Err(expected(input, "nothing more here"));
        }
        input.parse::<TokenStream>().map(|_| result)
    };
    read_all.parse2(tokens)?
}

impl Parser<'_> {
    /// Reads the items of the whole grammar, or of one mode.
    fn items(&mut self, input: ParseStream<'_>, mode: Option<usize>) {
        while !input.is_empty() {
            let before = input.cursor();
            if let Err(error) = self.item(input, mode) {
                self.report(error);
                if input.cursor() == before && !input.peek(Token![;]) {
                    skip_one(input);
                }
                skip_until(input, |_| false);
                _ = input.parse::<Option<Token![;]>>();
            }
        }
    }

    fn item(&mut self, input: ParseStream<'_>, mode: Option<usize>) -> Parsed<()> {
        if input.peek(Token![#]) && input.peek2(Token![!]) {
            return self.option(input);
        }
        if input.peek(Token![%]) {
            self.yacc_directive(input);
            return Ok(());
        }
        let raw = attributes::read(input)?;
        let mut item = look::item_kind(input.cursor());
        if let Some((word, keyword, meant)) = look::misspelled_keyword(input.cursor()) {
            let message = format!("unknown keyword `{word}`; did you mean `{keyword}`?");
            self.diagnostics.error(input.span(), message);
            item = meant;
        }
        if mode.is_some() && !matches!(item, Item::Token | Item::Skip) {
            self.diagnostics.broken(input.span(), "a mode holds only `token` and `skip` items");
        }
        match item {
            Item::Token | Item::Skip => self.token(input, raw, item, mode.unwrap_or(0))?,
            Item::Pattern => self.named_pattern(input, raw)?,
            Item::Layout => self.layout(input, raw)?,
            Item::Mode => return self.mode(input, raw),
            Item::Precedence(associativity) => self.precedence(input, raw, associativity)?,
            Item::Header | Item::Type => {
                self.interpret(raw, Target::Header);
                if item == Item::Header { self.header(input)? } else { self.type_item(input)? }
            }
            Item::Foreign(advice) => return Err(Diagnostic::error(input.span(), advice)),
            Item::Rule => self.rule(input, raw)?,
        }
        self.semicolon(input)
    }

    fn semicolon(&mut self, input: ParseStream<'_>) -> Parsed<()> {
        if input.peek(Token![;]) {
            skip_one(input);
        } else if at_item_end(input)
            || input.peek(Token![#])
            || look::is_precedence_keyword(input.cursor())
        {
            self.diagnostics.error(input.cursor().prev_span(), "missing `;` after this");
        } else {
            return Err(expected(input, "`;`"));
        }
        Ok(())
    }

    fn mode(&mut self, input: ParseStream<'_>, raw: Vec<attributes::Raw>) -> Parsed<()> {
        let allow_unused = self.interpret(raw, Target::Other).allow_unused;
        let keyword = name(input, "`mode`")?;
        let name = name(input, "the mode's name")?;
        let body = group(input, Delimiter::Brace).ok_or_else(|| expected(input, "`{`"))?;
        _ = input.parse::<Option<Token![;]>>();
        if self.own_lexer {
            let message = "modes belong to the built-in lexer, which `type Token` replaces";
            self.diagnostics.error(keyword.span, message);
        }
        let modes = &mut self.file.modes;
        let index = match modes.iter().position(|mode| mode.name.text == name.text) {
            _ if name.text == "main" => 0,
            Some(earlier) => {
                self.diagnostics.error(name.span, format!("duplicate mode `{}`", name.text));
                earlier + 1
            }
            None => {
                modes.push(Mode { name, allow_unused });
                modes.len()
            }
        };
        within(body.stream(), |input| {
            self.items(input, Some(index));
            Ok(())
        })
    }

    fn precedence(
        &mut self,
        input: ParseStream<'_>,
        raw: Vec<attributes::Raw>,
        associativity: Associativity,
    ) -> Parsed<()> {
        let allow_unused = self.interpret(raw, Target::Other).allow_unused;
        let start = name(input, "a keyword")?.span;
        if at_item_end(input) {
            return Err(expected(input, TOKEN_NAME));
        }
        let mut names = vec![self.token_name(input)?];
        while !at_item_end(input) && !look::is_precedence_keyword(input.cursor()) {
            if input.peek(Token![,]) {
                self.diagnostics.error(input.span(), "write the tokens of a level without commas");
                skip_one(input);
            } else {
                names.push(self.token_name(input)?);
            }
        }
        let place = place_from(start, input);
        self.file.precedence.push(PrecedenceLine { associativity, names, allow_unused, place });
        Ok(())
    }

    fn token_name(&mut self, input: ParseStream<'_>) -> Parsed<TokenName> {
        let span = input.span();
        match self.string(input)? {
            Some(Text::Literal(text)) => Ok(TokenName::literal(text, span)),
            Some(Text::Regex(_)) => Err(Diagnostic::error(span, habits::UNNAMED_REGEX)),
            None if input.peek(Token![pub]) => Err(expected(input, TOKEN_NAME)),
            None => name(input, TOKEN_NAME).map(TokenName::named),
        }
    }

    /// Reads a literal or a regular expression, if one is next.
    fn string(&mut self, input: ParseStream<'_>) -> Parsed<Option<Text>> {
        let Some((literal, _)) = input.cursor().literal() else { return Ok(None) };
        let source = literal.to_string();
        if source.starts_with('\'') {
            return self.character_literal(input).map(Some);
        }
        let wrong =
            || Diagnostic::error(literal.span(), format!("expected a string, found `{source}`"));
        let string: Lit = input.parse().map_err(|_| wrong())?;
        let text = match &string {
            Lit::Str(text) => text.value().into_bytes(),
            Lit::ByteStr(bytes) => {
                self.byte_string.get_or_insert(literal.span());
                bytes.value()
            }
            _ => return Err(wrong()),
        };
        if !string.suffix().is_empty() {
            self.diagnostics.broken(literal.span(), "put a space after the closing quote");
        }
        // A raw string has no escapes, so it is always UTF-8.
        let is_raw = source.trim_start_matches('b').starts_with('r');
        Ok(Some(if is_raw {
            Text::Regex(String::from_utf8_lossy(&text).into_owned())
        } else {
            Text::Literal(text)
        }))
    }

    fn report(&mut self, error: Diagnostic) {
        self.diagnostics.broken(error.place, error.message);
    }

    /// Notes a setting, and reports it if it was there already.
    fn once(&mut self, setting: String, span: Span) {
        if self.settings.contains(&setting) {
            self.diagnostics.error(span, format!("duplicate `{setting}`"));
        }
        self.settings.push(setting);
    }
}

enum Text {
    Literal(Vec<u8>),
    Regex(String),
}

fn name(input: ParseStream<'_>, what: &str) -> Parsed<Name> {
    let ident = Ident::parse_any(input).map_err(|_| expected(input, what))?;
    Ok(Name { text: word_of(&ident), span: ident.span() })
}

/// Reads a group with these brackets, if one is next.
fn group(input: ParseStream<'_>, delimiter: Delimiter) -> Option<Group> {
    input.cursor().group(delimiter)?;
    let mut tree = input.parse().ok()?;
    loop {
        match tree {
            // A fragment from `macro_rules!` comes wrapped in invisible brackets.
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                tree = group.stream().into_iter().next()?;
            }
            TokenTree::Group(group) => return Some(group),
            _ => return None,
        }
    }
}

fn expected(input: ParseStream<'_>, what: &str) -> Diagnostic {
    // What is missing belongs to this item, and not to the next.
    let next = input.cursor().token_tree().filter(|_| !look::starts_item(input.cursor()));
    let found = match next {
        None => {
            return Diagnostic::error(
                input.cursor().prev_span(),
                format!("expected {what} after this"),
            );
        }
        Some((TokenTree::Group(group), _)) => {
            Group::new(group.delimiter(), TokenStream::new()).to_string()
        }
        Some((other, _)) => other.to_string(),
    };
    Diagnostic::error(input.span(), format!("expected {what}, found `{found}`"))
}

/// From `start` to the last token read.
fn place_from(start: Span, input: ParseStream<'_>) -> Place {
    Place { start, end: input.cursor().prev_span() }
}

fn at_item_end(input: ParseStream<'_>) -> bool {
    input.is_empty() || input.peek(Token![;]) || look::starts_item(input.cursor())
}

fn skip_one(input: ParseStream<'_>) {
    _ = input.parse::<TokenTree>();
}

/// Skips to the end of the item, or to where `stop` holds.
fn skip_until(input: ParseStream<'_>, stop: impl Fn(ParseStream<'_>) -> bool) {
    while !at_item_end(input) && !stop(input) {
        skip_one(input);
    }
}
