//! A Markdown file, and what it links to, names and shows.

use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use crate::support::repository;

#[derive(Default)]
pub struct Page {
    /// From the top of the repository.
    pub path: PathBuf,
    pub text: String,
    /// Where its links and images point.
    pub links: Vec<String>,
    /// Its headings, as GitHub and mdBook spell them in a link.
    pub anchors: Vec<String>,
    /// What it sets between backticks.
    pub spans: Vec<String>,
    /// The language and the text of each fenced block.
    pub blocks: Vec<(String, String)>,
}

impl Page {
    pub fn read(path: impl AsRef<Path>) -> Page {
        let path = path.as_ref();
        let text = fs::read_to_string(repository().join(path)).unwrap();
        let mut page = Page {
            path: path.to_owned(),
            text: text.clone(),
            ..Page::default()
        };
        let (mut inner, mut language) = (String::new(), None);
        for event in Parser::new_ext(&text, Options::ENABLE_TABLES) {
            match event {
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    page.links.push(dest_url.into_string());
                }
                Event::Start(Tag::Heading { .. }) => inner.clear(),
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(name))) => {
                    inner.clear();
                    language = Some(name.into_string());
                }
                Event::Text(text) => inner += &text,
                Event::Code(code) => {
                    inner += &code;
                    page.spans.push(code.into_string());
                }
                Event::End(TagEnd::Heading(_)) => page.anchors.push(anchor(&inner)),
                Event::End(TagEnd::CodeBlock) => {
                    page.blocks
                        .extend(language.take().map(|name| (name, inner.clone())));
                }
                _ => {}
            }
        }
        page
    }

    /// Every page in `docs`.
    pub fn manual() -> Vec<Page> {
        let files = fs::read_dir(repository().join("docs")).unwrap();
        (files.map(|file| Path::new("docs").join(file.unwrap().file_name())))
            .filter(|path| path.extension().is_some_and(|it| it == "md"))
            .map(Page::read)
            .collect()
    }
}

fn anchor(heading: &str) -> String {
    let is_dropped = |letter: char| !letter.is_alphanumeric() && !"-_ ".contains(letter);
    heading
        .to_lowercase()
        .replace(is_dropped, "")
        .replace(' ', "-")
}
