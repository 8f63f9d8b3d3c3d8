//! Splits a yacc file into tokens, passing over comments and the code that it embeds.

use crate::diagnostic::Diagnostic;
use crate::source::Span;

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Name(&'a str),
    /// `'+'`, with escapes resolved.
    Character(char),
    /// `"<="` or `_("number")`, with escapes resolved.
    Text(String),
    Number(usize),
    /// `%token`, without the `%` and with `-` for each `_`.
    Directive(String),
    /// `{ ... }` or `%?{ ... }`.
    Code(&'a str),
    /// `%{ ... %}`.
    Prologue,
    /// `<type>`.
    Tag,
    /// `[name]`.
    Reference,
    /// One of `:`, `;`, `|` and `=`.
    Mark(char),
    /// The first `%%`.
    Divider,
    /// The second `%%`, or the end of the file.
    End,
}

/// The tokens of the first two sections. The last is [`Token::End`].
pub(super) fn scan(text: &str) -> Result<Vec<(Token<'_>, Span)>, Diagnostic> {
    let mut scanner = Scanner { text, at: 0, start: 0 };
    let mut tokens = Vec::new();
    let mut divided = false;
    loop {
        scanner.skip_blanks()?;
        let token = match scanner.token()? {
            Token::Divider if std::mem::replace(&mut divided, true) => Token::End,
            token => token,
        };
        let is_last = token == Token::End;
        tokens.push((token, scanner.start..scanner.at));
        if is_last {
            return Ok(tokens);
        }
    }
}

struct Scanner<'a> {
    text: &'a str,
    at: usize,
    /// Where the current token began.
    start: usize,
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn next(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|next| self.at += next.len_utf8())
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|next| !wanted(next)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.start..self.at, message)
    }

    fn unclosed(&self, opener: &str) -> Diagnostic {
        let message = format!("this `{opener}` is never closed");
        Diagnostic::error(self.start..self.start + opener.len(), message)
    }

    /// Old grammars put commas between names, and generated ones have `#line`.
    fn skip_blanks(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.take_while(|next| next.is_whitespace() || matches!(next, ',' | '\u{feff}'));
            self.start = self.at;
            if self.eat("#line ") {
                self.take_while(|next| next != '\n');
            } else if !self.skip_comment()? {
                return Ok(());
            }
        }
    }

    fn skip_comment(&mut self) -> Result<bool, Diagnostic> {
        let start = self.at;
        if self.eat("//") {
            self.take_while(|next| next != '\n');
        } else if self.eat("/*") {
            let unclosed = || Diagnostic::error(start..start + 2, "this comment is never closed");
            self.at += self.rest().find("*/").ok_or_else(unclosed)? + 2;
        }
        Ok(self.at > start)
    }

    fn token(&mut self) -> Result<Token<'a>, Diagnostic> {
        if self.eat("_(\"") {
            let text = self.quoted('"')?;
            return self.eat(")").then_some(Token::Text(text)).ok_or_else(|| self.unclosed("_("));
        }
        let Some(first) = self.next() else { return Ok(Token::End) };
        Ok(match first {
            ':' | ';' | '|' | '=' => Token::Mark(first),
            '%' => self.directive()?,
            '{' => self.code()?,
            '<' => self.tag()?,
            '"' => Token::Text(self.quoted('"')?),
            '\'' => {
                // Some yaccs let single quotes hold a whole word.
                let text = self.quoted('\'')?;
                match text.parse() {
                    Ok(character) => Token::Character(character),
                    Err(_) if text.is_empty() => return Err(self.error("empty character literal")),
                    Err(_) => Token::Text(text),
                }
            }
            '[' => {
                self.take_while(char::is_whitespace);
                let name = self.take_while(is_name_part);
                self.take_while(char::is_whitespace);
                if name.is_empty() || !self.eat("]") {
                    let message = "expected one name and a `]`, as in `expr[left]`\n\
                        yacc has no optional parts, and a bracket as a token needs quotes.";
                    return Err(self.error(message));
                }
                Token::Reference
            }
            '0'..='9' => {
                self.take_while(|next| next.is_ascii_alphanumeric());
                let digits = self.text[self.start..self.at].to_ascii_lowercase();
                let hexadecimal = digits.strip_prefix("0x").map(|it| usize::from_str_radix(it, 16));
                let number = hexadecimal.unwrap_or_else(|| digits.parse());
                Token::Number(number.map_err(|_| self.error("this is not a valid number"))?)
            }
            _ if is_name_part(first) && first != '-' => {
                self.take_while(is_name_part);
                Token::Name(&self.text[self.start..self.at])
            }
            _ => {
                let shown = first.escape_debug();
                let help = format!("A token that is one character needs quotes: '{shown}'.");
                return Err(self.error(format!("unexpected character `{shown}`\n{help}")));
            }
        })
    }

    fn directive(&mut self) -> Result<Token<'a>, Diagnostic> {
        if self.eat("%") {
            return Ok(Token::Divider);
        }
        if self.eat("{") {
            while !self.eat("%}") {
                self.step_in_code()?.ok_or_else(|| self.unclosed("%{"))?;
            }
            return Ok(Token::Prologue);
        }
        if self.eat("?") {
            self.take_while(char::is_whitespace);
            return if self.eat("{") { self.code() } else { Err(self.error("expected `%?{`")) };
        }
        let ancient =
            [("<", "left"), (">", "right"), ("2", "nonassoc"), ("0", "token"), ("=", "prec")];
        let name = match ancient.into_iter().find(|(mark, _)| self.eat(mark)) {
            Some((_, name)) => name,
            None => self.take_while(is_name_part),
        };
        Ok(Token::Directive(name.replace('_', "-")))
    }

    /// Reads on from an opening brace to its partner.
    fn code(&mut self) -> Result<Token<'a>, Diagnostic> {
        let (inside, mut depth) = (self.at, 1_usize);
        while depth > 0 {
            match self.step_in_code()? {
                Some('{') => depth += 1,
                Some('}') => depth -= 1,
                // C's digraphs.
                Some('<') if self.eat("%") => depth += 1,
                Some('%') if depth > 1 && self.eat(">") => depth -= 1,
                Some(_) => {}
                None => {
                    return Err(Diagnostic::error(inside - 1..inside, "this `{` is never closed"));
                }
            }
        }
        Ok(Token::Code(&self.text[inside..self.at - 1]))
    }

    /// Passes one character of embedded code, or a whole comment or literal.
    fn step_in_code(&mut self) -> Result<Option<char>, Diagnostic> {
        let is_line_comment = self.rest().starts_with("//");
        if self.skip_comment()? {
            // In C, a backslash at its end carries the comment on to the next line.
            while is_line_comment
                && self.text[..self.at].trim_end_matches([' ', '\t']).ends_with('\\')
                && self.eat("\n")
            {
                self.take_while(|next| next != '\n');
            }
            return Ok(Some(' '));
        }
        let before = self.text[..self.at].chars().next_back();
        let next = self.next();
        match next {
            Some('\\') => _ = self.next(),
            Some('\'') if self.is_lone_quote(before) => {}
            Some(quote @ ('"' | '\'')) => {
                // A quote with no partner on its line is prose, as in `#error don't`.
                let after_quote = self.at;
                if !self.skip_to_closing(quote) {
                    self.at = after_quote;
                }
            }
            _ => {}
        }
        Ok(next)
    }

    /// Whether the `'` just passed is that of C++'s `1'000` or of Rust's `&'a`.
    fn is_lone_quote(&self, before: Option<char>) -> bool {
        let rest = self.rest();
        let after_word = rest.trim_start_matches(char::is_alphanumeric);
        let (length, is_closed) = (rest.len() - after_word.len(), after_word.starts_with('\''));
        match before {
            Some('0'..='9') => length > usize::from(is_closed),
            Some('&' | '<') => length > 0 && !is_closed,
            _ => false,
        }
    }

    fn skip_to_closing(&mut self, quote: char) -> bool {
        loop {
            match self.next() {
                None | Some('\n') => return false,
                Some('\\') => _ = self.next(),
                Some(next) if next == quote => return true,
                Some(_) => {}
            }
        }
    }

    fn tag(&mut self) -> Result<Token<'a>, Diagnostic> {
        let mut depth = 1_usize;
        while depth > 0 {
            if !self.eat("->") {
                match self.next().ok_or_else(|| self.unclosed("<"))? {
                    '<' => depth += 1,
                    '>' => depth -= 1,
                    _ => {}
                }
            }
        }
        Ok(Token::Tag)
    }

    fn quoted(&mut self, quote: char) -> Result<String, Diagnostic> {
        let mut text = String::new();
        loop {
            match self.next() {
                None | Some('\n') => return Err(self.error("this quote is not closed on its line")),
                Some('\\') => text.push(self.escape().ok_or_else(|| self.error("invalid escape"))?),
                Some(next) if next == quote => return Ok(text),
                Some(next) => text.push(next),
            }
        }
    }

    /// The character that a C escape stands for, from after its backslash.
    fn escape(&mut self) -> Option<char> {
        let (radix, most_digits) = match self.next()? {
            '0'..='7' => {
                self.at -= 1;
                (8, 3)
            }
            'x' | 'U' => (16, 8),
            'u' => (16, 4),
            'a' => return Some('\x07'),
            'b' => return Some('\x08'),
            'f' => return Some('\x0c'),
            'n' => return Some('\n'),
            'r' => return Some('\r'),
            't' => return Some('\t'),
            'v' => return Some('\x0b'),
            other => return other.is_ascii_punctuation().then_some(other),
        };
        let rest = self.rest();
        let digits = rest.chars().take(most_digits).take_while(|next| next.is_digit(radix)).count();
        self.at += digits;
        char::from_u32(u32::from_str_radix(&rest[..digits], radix).ok()?)
    }
}

fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '.' | '-')
}
