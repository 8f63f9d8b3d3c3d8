//! Parses rules, their alternatives and their symbols.

use super::attributes::attributes;
use super::cursor::{Cursor, Parsed};
use super::sugar::Sugars;
use crate::diagnostic::Diagnostic;
use crate::lalrpop::ast::{
    Action, Alternative, Binding, Condition, Part, Rule, Sugar, Symbol, SymbolKind, Test,
};
use crate::lalrpop::code::{self, Kind};

/// Groups, arguments and operators within one symbol. The macro takes little more.
const MAX_NESTING: usize = 30;
const MAX_PARTS: usize = 250;

pub(super) fn rule(cursor: &mut Cursor<'_>, sugars: &mut Sugars) -> Parsed<Rule> {
    let mut before = cursor.comments_before();
    let attributes = attributes(cursor, &["inline", "cfg"])?;
    let mut rule = Rule { is_inline: attributes.is_inline, cfg: attributes.cfg, ..Rule::default() };
    if cursor.eat("pub") {
        let mut visibility = "pub".to_owned();
        if cursor.eat("(") {
            visibility += &format!("({})", cursor.ty(&[")"])?);
            cursor.advance();
        }
        rule.visibility = Some(visibility);
    }
    rule.span = cursor.peek().span.clone();
    rule.name = cursor.name("a rule")?;
    if cursor.eat("<") {
        while cursor.next_item(rule.parameters.is_empty(), ">")? {
            rule.parameters.push(cursor.name("the name of a parameter")?);
        }
    }
    if rule.visibility.is_some() && (rule.is_inline || !rule.parameters.is_empty()) {
        return Err(Diagnostic::error(
            rule.span,
            "a `pub` rule cannot be inline or have parameters",
        ));
    }
    if cursor.eat(":") {
        rule.ty = Some(cursor.ty(&["="])?);
    }
    cursor.expect("=")?;
    before.extend(cursor.comments_before());

    let mut reader = Reader { cursor, sugars, parameters: &rule.parameters };
    if reader.cursor.eat("{") {
        while reader.cursor.next_item(rule.alternatives.is_empty(), "}")? {
            rule.alternatives.push(reader.alternative()?);
        }
        cursor.eat(";");
    } else {
        rule.alternatives.push(reader.alternative()?);
        cursor.expect(";")?;
    }
    Ok(Rule { comments: cursor.comments_around(before), ..rule })
}

struct Reader<'r, 'a> {
    cursor: &'r mut Cursor<'a>,
    sugars: &'r mut Sugars,
    parameters: &'r [String],
}

impl Reader<'_, '_> {
    fn alternative(&mut self) -> Parsed<Alternative> {
        let before = self.cursor.comments_before();
        let attributes = attributes(self.cursor, &["precedence", "assoc", "cfg"])?;
        let first = self.cursor.at;
        let mut parts = self.parts(0)?;
        let span = self.cursor.span_from(first);
        let condition = if self.cursor.eat("if") { Some(self.condition()?) } else { None };
        let is_named = |part: &Part| matches!(part.binding, Binding::Pattern(_));
        let mut action = None;
        if self.cursor.eat("=>") {
            if self.cursor.is_at("@") && parts.is_empty() {
                parts.push(Part { binding: Binding::None, symbol: self.symbol(0)? });
            } else {
                let is_fallible = self.cursor.is_joined() && self.cursor.eat("?");
                let code = self.cursor.code();
                let is_default = code == "<>" && !is_fallible && !parts.iter().any(is_named);
                action = (!is_default).then_some(Action { code, is_fallible });
            }
        } else if parts.is_empty() {
            return Err(self.cursor.expected("a symbol or `=>`"));
        }
        if parts.iter().any(is_named) && parts.iter().any(|part| part.binding == Binding::Picked) {
            return Err(Diagnostic::error(
                span,
                "`<X>` and `<name:X>` cannot stand in one alternative",
            ));
        } else if parts.iter().any(is_named) && action.is_none() {
            return Err(Diagnostic::error(
                span,
                "an alternative that names its symbols needs an action",
            ));
        }
        Ok(Alternative {
            comments: self.cursor.comments_around(before),
            span,
            cfg: attributes.cfg,
            level: attributes.level,
            associativity: attributes.associativity,
            parts,
            condition,
            action,
        })
    }

    fn condition(&mut self) -> Parsed<Condition> {
        let first = self.cursor.at;
        let parameter = self.parameters.iter().position(|name| self.cursor.is_at(name));
        let parameter =
            parameter.ok_or_else(|| self.cursor.expected("a parameter of this macro"))?;
        self.cursor.advance();
        let operator = ["==", "!=", "~~", "!~"].into_iter().find(|it| self.cursor.eat(it));
        let operator = operator.ok_or_else(|| self.cursor.expected("`==`, `!=`, `~~` or `!~`"))?;
        let text = self.cursor.string()?;
        let test = if operator.ends_with('=') { Test::Equals(text) } else { Test::Matches(text) };
        Ok(Condition {
            parameter,
            test,
            is_negated: operator.starts_with('!'),
            span: self.cursor.span_from(first),
        })
    }

    fn parts(&mut self, depth: usize) -> Parsed<Vec<Part>> {
        let mut parts = Vec::new();
        while !matches!(self.cursor.peek().text, "," | ";" | ")" | "}" | "=" | "if" | "") {
            if parts.len() == MAX_PARTS {
                let message = format!("this alternative passes the limit of {MAX_PARTS} symbols");
                return Err(Diagnostic::error(self.cursor.peek().span.clone(), message));
            }
            let binding = if self.cursor.eat("<") { self.binding(depth)? } else { Binding::None };
            let symbol = self.symbol(depth)?;
            if binding != Binding::None {
                self.cursor.expect(">")?;
            }
            parts.push(Part { binding, symbol });
        }
        Ok(parts)
    }

    /// Reads on from a `<`.
    fn binding(&mut self, depth: usize) -> Parsed<Binding> {
        let Cursor { tokens, at, .. } = &*self.cursor;
        let last = match tokens[*at].text {
            "(" => code::partner(tokens, *at).unwrap_or(*at),
            "mut" => at + 1,
            _ => *at,
        };
        if !code::is_at(tokens, last + 1, &[":"]) {
            return Ok(Binding::Picked);
        }
        let is_fit =
            |it: &code::Token<'_>| it.kind == Kind::Word || matches!(it.text, "(" | ")" | ",");
        if !tokens[*at..=last].iter().all(is_fit) {
            return Err(self.cursor.expected("a name, or a tuple of names"));
        } else if depth > 0 {
            return Err(self.cursor.expected("a symbol; in a group it cannot have a name"));
        }
        let pattern = self.cursor.ty(&[":"])?;
        self.cursor.advance();
        Ok(Binding::Pattern(pattern))
    }

    fn symbol(&mut self, depth: usize) -> Parsed<Symbol> {
        let first = self.cursor.at;
        let too_deep = |cursor: &Cursor<'_>| {
            Diagnostic::error(
                cursor.span_from(first),
                format!("this nests more than {MAX_NESTING} deep"),
            )
        };
        if depth > MAX_NESTING {
            return Err(too_deep(self.cursor));
        }
        let mut symbol = Symbol { kind: self.operand(depth)?, span: self.cursor.span_from(first) };
        let operators = [Sugar::Optional, Sugar::Star, Sugar::Plus];
        while let Some(sugar) = operators.into_iter().find(|it| self.cursor.eat(it.operator())) {
            if height(&symbol) > MAX_NESTING {
                return Err(too_deep(self.cursor));
            }
            let kind = SymbolKind::Name(sugar.operator().to_owned(), vec![symbol]);
            symbol = Symbol { kind, span: self.cursor.span_from(first) };
        }
        Ok(symbol)
    }

    fn operand(&mut self, depth: usize) -> Parsed<SymbolKind> {
        if let Some(terminal) = self.cursor.quoted()? {
            return Ok(SymbolKind::Terminal(terminal));
        } else if self.cursor.eat("!") {
            return Ok(SymbolKind::Error);
        } else if self.cursor.eat("@") {
            let side = [("L", SymbolKind::Left), ("R", SymbolKind::Right)]
                .into_iter()
                .find(|it| self.cursor.eat(it.0));
            return side.map(|it| it.1).ok_or_else(|| self.cursor.expected("`L` or `R`"));
        } else if self.cursor.eat("(") {
            let parts = self.parts(depth + 1)?;
            self.cursor.expect(")")?;
            return Ok(self.sugars.group(parts));
        }
        let (name, mut arguments) = (self.cursor.name("a symbol")?, Vec::new());
        if self.cursor.is_joined() && self.cursor.eat("<") {
            while self.cursor.next_item(arguments.is_empty(), ">")? {
                let is_picked = self.cursor.eat("<");
                let argument = self.symbol(depth + 1)?;
                if is_picked {
                    self.cursor.expect(">")?;
                    self.sugars.picked_arguments.push((
                        name.clone(),
                        arguments.len(),
                        argument.span.clone(),
                    ));
                }
                arguments.push(argument);
            }
        } else if let Some(at) = self.parameters.iter().position(|it| *it == name) {
            return Ok(SymbolKind::Parameter(at));
        }
        Ok(SymbolKind::Name(name, arguments))
    }
}

fn height(symbol: &Symbol) -> usize {
    1 + symbol.arguments().iter().map(height).max().unwrap_or(0)
}
