//! Parses a LALRPOP file.

mod attributes;
mod cursor;
mod rules;
mod sugar;

use super::ast::{Comments, Conversion, File, Header, MatchEntry, Passage, Terminal, Tier};
use crate::diagnostic::Diagnostic;
use attributes::attributes;
use cursor::{Cursor, Parsed};
use sugar::Sugars;

pub(super) fn parse(text: &str) -> Parsed<File> {
    let (cursor, mut file, mut sugars) =
        (&mut Cursor::new(text)?, File::default(), Sugars::default());
    while cursor.is_at("#!") || cursor.is_at("use") {
        file.preamble.push(preamble_item(cursor)?);
    }
    file.header = header(cursor)?;
    let mut has_extern = false;
    while !cursor.peek().text.is_empty() {
        let span = cursor.peek().span.clone();
        match cursor.peek().text {
            "use" => file.preamble.push(preamble_item(cursor)?),
            "match" if file.tiers.is_empty() => tiers(cursor, &mut file)?,
            "extern" if !std::mem::replace(&mut has_extern, true) => {
                extern_block(cursor, &mut file)?
            }
            "match" | "extern" => {
                return Err(Diagnostic::error(span, "a grammar can have only one such block"));
            }
            _ => file.rules.push(rules::rule(cursor, &mut sugars)?),
        }
        if file.token_type.is_some() && !file.tiers.is_empty() {
            return Err(Diagnostic::error(
                span,
                "a grammar cannot have both `match` and an `enum` of tokens",
            ));
        }
    }
    if file.token_type.is_none() && file.tiers.is_empty() {
        file.tiers.push(Tier { entries: Vec::new(), takes_the_rest: true });
    }
    file.last_comments.before = cursor.comments_before();
    sugars.check_picked_arguments(&file.rules)?;
    file.rules.extend(sugars.into_rules());
    Ok(file)
}

fn preamble_item(cursor: &mut Cursor<'_>) -> Parsed<Passage> {
    let (before, first) = (cursor.comments_before(), cursor.at);
    let text = if cursor.eat("#!") {
        cursor.expect("[")?;
        let inside = cursor.code();
        cursor.expect("]").map(|()| format!("#![{inside}]"))?
    } else {
        let line = cursor.code();
        cursor.expect(";").map(|()| line + ";")?
    };
    Ok(Passage { comments: cursor.comments_around(before), text, span: cursor.span_from(first) })
}

fn header(cursor: &mut Cursor<'_>) -> Parsed<Header> {
    let before = cursor.comments_before();
    let is_lalr =
        attributes(cursor, &["LALR", "table_driven", "recursive_ascent", "test_all"])?.is_lalr;
    let mut header = Header { is_lalr, span: cursor.peek().span.clone(), ..Header::default() };
    if !cursor.eat("grammar") {
        return Err(
            cursor.expected("`grammar;`, which comes after the `use` lines and before the rules")
        );
    }
    if cursor.eat("<") && !cursor.eat(">") {
        header.generics = format!("<{}>", cursor.ty(&[">"])?);
        cursor.advance();
    }
    if cursor.eat("(") {
        while cursor.next_item(header.parameters.is_empty(), ")")? {
            let name = cursor.name("the name of a parameter")?;
            cursor.expect(":")?;
            header.parameters.push((name, cursor.ty(&[")", ","])?));
        }
    }
    if cursor.eat("where") && !cursor.is_at(";") {
        header.bounds = cursor.ty(&[";"])?;
    }
    cursor.expect(";")?;
    Ok(Header { comments: cursor.comments_around(before), ..header })
}

fn terminal(cursor: &mut Cursor<'_>) -> Parsed<Terminal> {
    cursor.quoted()?.map_or_else(|| cursor.name("a token").map(Terminal::Named), Ok)
}

fn tiers(cursor: &mut Cursor<'_>, file: &mut File) -> Parsed<()> {
    file.lexer_comments.before.extend(cursor.comments_before());
    while cursor.eat(if file.tiers.is_empty() { "match" } else { "else" }) {
        let mut tier = Tier::default();
        cursor.expect("{")?;
        while cursor.next_item(tier.entries.is_empty() && !tier.takes_the_rest, "}")? {
            if cursor.eat("_") {
                tier.takes_the_rest = true;
                continue;
            }
            let (before, first) = (cursor.comments_before(), cursor.at);
            let pattern = cursor
                .quoted()?
                .ok_or_else(|| cursor.expected("a literal, a regular expression or `_`"))?;
            let terminal = match cursor.eat("=>") {
                true if cursor.eat("{") => cursor.expect("}").map(|()| None)?,
                true => Some(terminal(cursor)?),
                false => Some(pattern.clone()),
            };
            let (span, comments) = (cursor.span_from(first), cursor.comments_around(before));
            tier.entries.push(MatchEntry { comments, span, pattern, terminal });
        }
        file.tiers.push(tier);
    }
    Ok(())
}

fn extern_block(cursor: &mut Cursor<'_>, file: &mut File) -> Parsed<()> {
    cursor.advance();
    cursor.expect("{")?;
    while !cursor.eat("}") {
        file.lexer_comments.before.extend(cursor.comments_before());
        let first = cursor.at;
        if file.token_type.is_none() && cursor.eat("enum") {
            file.token_type = Some(cursor.ty(&["{"])?);
            cursor.advance();
            while cursor.next_item(file.conversions.is_empty(), "}")? {
                file.conversions.push(conversion(cursor)?);
            }
            continue;
        }
        cursor.expect("type")?;
        if !["Location", "Error"].contains(&cursor.peek().text) {
            return Err(cursor.expected("`Location` or `Error`"));
        }
        let name = cursor.advance().text;
        cursor.expect("=")?;
        let text = cursor.ty(&[";"])?;
        cursor.advance();
        if name == "Error" {
            file.error_type = Some(text);
        } else {
            file.location_type = Some(Passage {
                comments: Comments::default(),
                text,
                span: cursor.span_from(first),
            });
        }
    }
    Ok(())
}

fn conversion(cursor: &mut Cursor<'_>) -> Parsed<Conversion> {
    let before = cursor.comments_before();
    let cfg = attributes(cursor, &["cfg"])?.cfg;
    let (first, terminal) = (cursor.at, terminal(cursor)?);
    cursor.expect("=>")?;
    let (mut pattern, mut payloads, mut text, mut depth) =
        (Vec::new(), Vec::new(), String::new(), 0);
    while depth > 0 || !matches!(cursor.peek().text, "," | "}") {
        let is_tight = cursor.is_joined()
            || text.ends_with('(')
            || text.is_empty() && pattern.is_empty()
            || cursor.is_at(")");
        text += if is_tight { "" } else { " " };
        if cursor.eat("<") {
            pattern.push(std::mem::take(&mut text));
            payloads.push(cursor.ty(&[">"])?);
            cursor.advance();
        } else {
            depth += cursor.peek().nesting();
            text += cursor.advance().text;
        }
    }
    if text.is_empty() && pattern.is_empty() {
        return Err(cursor.expected("a pattern"));
    }
    pattern.push(text.replace(", }", " }"));
    let (span, comments) = (cursor.span_from(first), cursor.comments_around(before));
    Ok(Conversion { comments, span, cfg, terminal, pattern, payloads })
}
