// Imported from locations.lalrpop. Call `TopParser::parse(text)`.
//
// To check, by the lines of that file:
// - 16: when this matches nothing, its action runs twice. LALRPOP's `@L` or `@R` in it depends on
//   the parts beside it, so this alternative makes the value again. That matters only if the
//   action has effects.

slr::slr_grammar! {
    skip r"\s+";

    pub(crate) Top: Vec<usize> =
        // `@R` is inlined before `Name?`, and after `"x"?`.
        | "named" name:Name? r_last:@end r_next:@start ";" {
            let r = if name.is_some() { r_last } else { r_next };
            vec![r]
        }
        | "quoted" "x"? r:@end ";" { vec![r] }
        | "before" l_last:@end l_next:@start items:Name* ";" {
            let l = if !items.is_empty() { l_next } else { l_last };
            vec![l]
        }
        // With no symbol on its own side, a marker takes the other's edge.
        | r:@start "edges" l:@end { vec![r, l] }
        // An empty rule lies at the next token, and so does the end of what ends in it.
        | "empty" Spanned_Field ";"
        | "list" (_, r):Some_Field_with_end ";" { vec![r] }
        | "tight" Spanned<Name> ";"
        | "inline" Spanned_Maybe ";"
        // The markers in a part that has no symbol see what is beside that part.
        | "beside" (_, field_end):Optional_Field_with_end spanned_from_last:@end
          (spanned, spanned_end):Spanned_Optional_x_with_end ";" {
            let spanned_from = if let Some(field_end) = field_end { field_end } else { spanned_from_last };
            if spanned_end.is_some() { spanned } else {
                let (l, r): (usize, usize) = (spanned_from, spanned_from);
                vec![l, r]
            }
        };

    #[inline]
    Spanned<X>: Vec<usize> = l:@start X r:@end { vec![l, r] };

    #[inline]
    Spanned_Field: Vec<usize> = l:@start (_, r):Field_with_end { vec![l, r] };

    #[inline]
    Spanned_Maybe: Vec<usize> =
        l_last:@end l_next:@start (_, x_end):Maybe_with_end r_last:@end r_next:@start {
            let l = if x_end.is_some() { l_next } else { l_last };
            let r = if x_end.is_some() { r_last } else { r_next };
            vec![l, r]
        };

    #[inline]
    Spanned_Optional_x_with_end: (Vec<usize>, Option<usize>) =
        l_last:@end l_next:@start x:"x"? r:@end last:@end {
            let l = if x.is_some() { l_next } else { l_last };
            let end = if x.is_some() { Some(last) } else { None };
            (vec![l, r], end)
        };

    #[inline]
    Maybe_with_end: ((), Option<usize>) =
        | "x" last:@end { ((), Some(last)) }
        | () { ((), None) };

    Field_with_end: ((), usize) = Name (_, default_end):Default_with_end { ((), default_end) };

    Default_with_end: ((), usize) =
        | "=" Name last:@end { ((), last) }
        | () next:@start { ((), next) };

    Name: &'input str = "n";

    #[inline]
    Optional_Field_with_end: (Option<()>, Option<usize>) =
        | (item, item_end):Field_with_end { (Some(item), Some(item_end)) }
        | { (None, None) };

    Some_Field_with_end: (Vec<()>, usize) =
        | (item, item_end):Field_with_end { (Vec::from([item]), item_end) }
        | mut items:Some_Field (item, item_end):Field_with_end {
            let value: Vec<()> = {
                items.push(item);
                items
            };
            (value, item_end)
        };

    #[inline] Some_Field: Vec<()> = (value, _):Some_Field_with_end { value };
}
