//! The diagnostics that reading and parsing raise.

crate::diagnostics::codes! {
    SYNTAX = Error "syntax",
        "The text is no statement. Calls are written by juxtaposition, without commas: `cyk G \"ab\"`.",
        "grammar G { S -> a }\ncyk(G, \"a\")";
    UNCLOSED = Error "unclosed",
        "A block, bracket, quote or regex is opened and never closed. Quotes and regexes end with their line.",
        "grammar G {\n  S -> aSb | ε\ndfa A { start: q; accept: q }";
    KEYWORD_CASE = Error "keyword-case",
        "Keywords, kinds and header names are written in small letters.",
        "Grammar G { S -> a }";
    OUTSIDE_BLOCK = Error "outside-block",
        "Rules and transitions stand in a block that names their kind, such as `grammar G { … }`.",
        "S -> aSb | ε";
    TOO_DEEP = Error "too-deep",
        "Brackets, calls or operators nest deeper than the limit. `--max-depth` raises it.",
        "";
    REGEX_SYNTAX = Error "regex-syntax",
        "A regex lacks an operand, or its brackets do not match. The empty word is written `ε`.",
        "words /(a|)b/ 2";
    AMBIGUOUS_PLUS = Error "ambiguous-plus",
        "`+` means union between two operands and \"one or more\" elsewhere. A regex that seems to use it both ways is \
         refused. `|` is always union, and `^+` is always \"one or more\".",
        "words /a+b+/ 3";
    REGEX_HABIT = Error "regex-habit",
        "The notation comes from paper or from another tool, where it means something else than it would here.",
        "words /1{0,1}*/ 3";
    SET_OR_REPEAT = Warning "set-or-repeat",
        "`{0,1}` after an operand means \"at most once\", but on paper it is the set of the two digits.",
        "words /1{0,1}/ 3";
    SET_SYNTAX = Error "set-syntax",
        "Set notation is a pattern, then `|` and conditions. An exponent is a number, a letter, or stands in parentheses.",
        "language L { a^2n | n >= 0 }";
}
