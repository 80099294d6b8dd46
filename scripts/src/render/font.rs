//! The font that figures are measured in and that PDFs carry, and text fitted to a width.

use std::sync::LazyLock;

use ttf_parser::{Face, GlyphId};

use super::escape::printable;

/// It is built in, because a cluster's nodes often have no fonts at all.
pub(super) fn data() -> &'static [u8] {
    dejavu::sans_condensed::regular()
}

pub(super) static FACE: LazyLock<Face> =
    LazyLock::new(|| Face::parse(data(), 0).expect("the built-in font is sound"));

pub(super) fn advance_em(glyph: GlyphId) -> f64 {
    f64::from(FACE.glyph_hor_advance(glyph).unwrap_or(0)) / f64::from(FACE.units_per_em())
}

/// The room that `words` need in a browser. The widest font that it may choose is ours, not condensed.
pub(super) fn width_on_screen(words: &str, size: f64) -> f64 {
    width(words, size) / 0.9
}

/// The room that `words` need at `size`, also in a paper's font.
pub(super) fn width(words: &str, size: f64) -> f64 {
    let ems = |character: char| match FACE.glyph_index(character) {
        // Those of Helvetica and Times are wider than ours.
        Some(glyph) if character.is_uppercase() => 1.15 * advance_em(glyph),
        Some(glyph) => advance_em(glyph),
        None => 1.0,
    };
    size * printable(words).chars().map(ems).sum::<f64>()
}

/// `words`, with their middle left out if `measure` finds them wider than `room`.
pub(super) fn shortened(words: &str, room: f64, measure: impl Fn(&str) -> f64) -> String {
    let characters: Vec<char> = words.chars().collect();
    let mut shown = words.to_owned();
    let mut kept = characters.len().min(200) / 2;
    while measure(&shown) > room && kept > 1 {
        kept -= 1;
        let (head, tail) = (&characters[..kept], &characters[characters.len() - kept..]);
        shown = head.iter().chain(&['…']).chain(tail).collect();
    }
    shown
}

/// `words` in at most `most` lines no wider than `room`. A unit in brackets is not broken if it fits.
pub(super) fn wrapped(
    words: &str,
    room: f64,
    most: usize,
    measure: impl Fn(&str) -> f64,
) -> Vec<String> {
    let fits = |line: &str| measure(line) <= room;
    if let Some((head, unit)) = words.rfind(" (").map(|at| words.split_at(at))
        && most > 1
        && !fits(words)
        && fits(head)
        && fits(&unit[1..])
    {
        return vec![head.to_owned(), unit[1..].to_owned()];
    }
    let mut lines: Vec<String> = Vec::new();
    for word in words.split(' ').filter(|_| !words.is_empty()) {
        let is_last = lines.len() == most;
        match lines.last_mut() {
            Some(line) if is_last || fits(&format!("{line} {word}")) => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word.to_owned()),
        }
    }
    let fitted = lines.iter().map(|line| shortened(line, room, &measure));
    fitted.collect()
}

/// `words` with the code point in place of each character that the font lacks.
pub(super) fn spelt_out(words: &str) -> String {
    let spell = |character| match FACE.glyph_index(character) {
        Some(_) => String::from(character),
        None => format!("[U+{:04X}]", u32::from(character)),
    };
    printable(words).chars().map(spell).collect()
}
