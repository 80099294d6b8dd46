//! Keeps a user's text as text in each kind of markup.

/// Sentences are broken to fit this many columns.
const TERMINAL_WIDTH: usize = 100;

/// Accented letters that pdfLaTeX can set without further packages.
const LATEX_LETTERS: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
    ĀāĂăĆćČčĎďĒēĖėĚěĞğĪīİıŁłŃńŇňŌōŐőŒœŘřŚśŞşŠšŢţŤťŪūŮůŰűŸŹźŻżŽž";

/// Spells out the characters that would move the cursor, break a line or reorder it.
pub(super) fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        let invisible = matches!(
            character,
            '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}'
        );
        if invisible || character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Text for a terminal, broken between words and ending with a line break.
pub(super) fn terminal_paragraph(text: &str) -> String {
    let mut broken = String::new();
    let mut used = 0;
    for word in printable(text).split(' ') {
        let length = word.chars().count();
        if used > 0 {
            let fits = used + 1 + length <= TERMINAL_WIDTH;
            broken.push(if fits { ' ' } else { '\n' });
            used = if fits { used + 1 } else { 0 };
        }
        broken += word;
        used += length;
    }
    broken + "\n"
}

/// Text for HTML.
pub(super) fn html(text: &str) -> String {
    svg::node::Text::new(printable(text)).to_string()
}

/// Text for Markdown, in a table or a paragraph.
pub(super) fn markdown(text: &str) -> String {
    let mut escaped = String::new();
    for character in printable(text).chars() {
        match character {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '#' => {
                escaped.extend(['\\', character]);
            }
            _ => escaped.push(character),
        }
    }
    escaped
}

/// What the reader sees of [`latex`].
pub(super) fn as_latex_sets(text: &str) -> String {
    let set = |character: char| match latex(&character.to_string()).contains("U+") {
        true => format!("[U+{:04X}]", u32::from(character)),
        false => character.to_string(),
    };
    text.chars().map(set).collect()
}

/// Text for LaTeX. A character that pdfLaTeX would stop at is given by its code point.
pub(super) fn latex(text: &str) -> String {
    let mut escaped = String::new();
    for character in printable(text).chars() {
        match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => escaped.extend(['\\', character]),
            // At the start of a table's line these would be read as an argument of `\\`, and in
            // pairs the others would be joined into dashes and quotation marks.
            '[' | ']' | '*' => escaped.extend(['{', character, '}']),
            '(' if escaped.is_empty() => escaped += "{(}",
            '-' | '\'' if escaped.ends_with(character) => escaped.extend(['{', '}', character]),
            '\\' => escaped += "\\textbackslash{}",
            '^' => escaped += "\\textasciicircum{}",
            '~' => escaped += "\\textasciitilde{}",
            '<' => escaped += "\\textless{}",
            '>' => escaped += "\\textgreater{}",
            '|' => escaped += "\\textbar{}",
            '`' => escaped += "\\`{}",
            '"' => escaped += "\\texttt{\\char34}",
            '±' => escaped += "$\\pm$",
            '†' => escaped += "$\\dagger$",
            '‡' => escaped += "$\\ddagger$",
            'µ' => escaped += "$\\mu$",
            'γ' => escaped += "$\\gamma$",
            '−' => escaped += "$-$",
            '…' => escaped += "\\dots{}",
            '–' => escaped += "--",
            ' '..='~' => escaped.push(character),
            _ if LATEX_LETTERS.contains(character) => escaped.push(character),
            _ => escaped += &format!("{{[}}U+{:04X}{{]}}", u32::from(character)),
        }
    }
    escaped
}
