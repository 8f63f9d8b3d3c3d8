slr::slr_grammar! {
    pattern DIGITS = r"[0-9]+";
    pattern DIGITS = r"[0-9_]+";
    pattern LIST = r"\((?&ITEM)*\)";
    pattern ITEM = r"a|(?&LIST)";
    pattern BROKEN = r"[a-";
    token INT = r"(?&DIGIT)";
    token NESTED = r"(?&LIST)(?&BROKEN)";
    token FAR = r"1\.(?!\.\.)";
    token EARLY = r"(?!x)[a-z]";
    token LATE = r"a^b";
    token RAW = r"(?-u)\xff";
    token COLON = ":";
    #[contextual] token FORMAT = ":";
    pub Start = INT | NESTED | FAR | EARLY | LATE | RAW | COLON | FORMAT;
}

slr::slr_grammar! {
    pattern SPARE = r"[0-9]+";
    layout NEWLINE;
    pub Other = "a" NEWLINE;
}

fn main() {}
