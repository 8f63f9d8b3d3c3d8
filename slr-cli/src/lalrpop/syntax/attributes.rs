//! The attributes of the header, of rules, of alternatives and of conversions.

use super::cursor::{Cursor, Parsed};
use crate::diagnostic::Diagnostic;
use crate::lalrpop::ast::Associativity;
use crate::prose::listed;

#[derive(Default)]
pub(super) struct Attributes {
    pub(super) cfg: Vec<String>,
    pub(super) is_inline: bool,
    pub(super) is_lalr: bool,
    pub(super) level: Option<u32>,
    pub(super) associativity: Option<Associativity>,
}

/// Reads any attributes, which must be among the `allowed`.
pub(super) fn attributes(cursor: &mut Cursor<'_>, allowed: &[&str]) -> Parsed<Attributes> {
    let mut attributes = Attributes::default();
    while cursor.eat("#") {
        cursor.expect("[")?;
        let what =
            format!("the attribute {}", listed(allowed.iter().map(|it| format!("`{it}`")), "or"));
        if !allowed.contains(&cursor.peek().text) {
            return Err(cursor.expected(&what));
        }
        let name = cursor.advance();
        let invalid =
            |wanted: &str| Diagnostic::error(name.span.clone(), format!("expected {wanted}"));
        match name.text {
            "inline" => attributes.is_inline = true,
            "LALR" => attributes.is_lalr = true,
            "cfg" => {
                cursor.expect("(")?;
                attributes.cfg.push(predicate(cursor)?);
                cursor.expect(")")?;
            }
            "precedence" => {
                let level = argument(cursor, "level")?.parse();
                attributes.level = Some(level.map_err(|_| invalid("a number as the level"))?);
            }
            "assoc" => {
                attributes.associativity = Some(match &*argument(cursor, "side")? {
                    "left" => Associativity::Left,
                    "right" => Associativity::Right,
                    "none" => Associativity::None,
                    "all" => Associativity::All,
                    _ => return Err(invalid("`left`, `right`, `none` or `all` as the side")),
                });
            }
            // The others choose how LALRPOP writes its code.
            _ => {}
        }
        cursor.expect("]")?;
    }
    Ok(attributes)
}

/// `(name = "value")`.
fn argument(cursor: &mut Cursor<'_>, name: &str) -> Parsed<String> {
    ["(", name, "="].into_iter().try_for_each(|wanted| cursor.expect(wanted))?;
    let value = cursor.string()?;
    cursor.expect(")").map(|()| value)
}

fn predicate(cursor: &mut Cursor<'_>) -> Parsed<String> {
    if cursor.eat("feature") {
        cursor.expect("=")?;
        return Ok(format!("feature = {:?}", cursor.string()?));
    } else if !["not", "any", "all"].contains(&cursor.peek().text) {
        return Err(cursor.expected("`feature`, `not`, `any` or `all`"));
    }
    let (operator, mut inner) = (cursor.advance().text, Vec::new());
    cursor.expect("(")?;
    while cursor.next_item(inner.is_empty(), ")")? {
        inner.push(predicate(cursor)?);
    }
    Ok(format!("{operator}({})", inner.join(", ")))
}
