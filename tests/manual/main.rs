//! The README and the manual: their code runs, their links lead somewhere, and they stay short.

#[path = "../support/mod.rs"]
mod support;

mod guides;
mod links;
mod page;
mod reader;

use page::Page;

const MOST_WORDS: usize = 20_000;

#[test]
fn the_manual_is_short_enough() {
    let count = |page: &Page| {
        // `nstr keys` prints the table that starts so.
        let is_written = |block: &&str| !block.starts_with("| Key | Default | Meaning |");
        let written = page.text.split("\n\n").filter(is_written);
        written.flat_map(str::split_whitespace).count()
    };
    let words: usize = Page::manual().iter().map(count).sum();
    println!("The manual has {words} words.");
    assert!(
        (MOST_WORDS / 2..=MOST_WORDS).contains(&words),
        "{words} words"
    );
}
