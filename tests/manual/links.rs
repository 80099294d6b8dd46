//! Links, anchors and the paths that pages and source files name.

use std::fs;
use std::path::{Path, PathBuf};

use crate::page::Page;
use crate::support::repository;

const SOURCE_FOLDERS: [&str; 8] = [
    ".ci",
    "benches",
    "cmake",
    "ns3-module",
    "rust-core",
    "scenarios",
    "scripts",
    "tests",
];

fn all_pages() -> impl Iterator<Item = Page> {
    Page::manual()
        .into_iter()
        .chain(["README.md", "CONTRIBUTING.md"].map(Page::read))
}

/// Whether `link`, in the file `from`, names a file and a heading that exist.
fn leads_somewhere(from: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let path = match file {
        "" => from.to_owned(),
        _ => from.parent().unwrap().join(file),
    };
    repository().join(&path).exists()
        && (anchor.is_empty() || Page::read(path).anchors.iter().any(|it| it == anchor))
}

fn files_below(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries
            .flat_map(|entry| files_below(entry.unwrap().path()))
            .collect(),
        Err(_) => vec![path],
    }
}

#[test]
fn a_missing_file_or_heading_is_noticed() {
    let from = Path::new("docs/runs.md");
    for link in ["#resuming", "trace-format.md#runjson", "images/nstr.svg"] {
        assert!(leads_somewhere(from, link), "{link}");
    }
    for link in ["#keys", "trace-format.md#run.json", "nothing.md"] {
        assert!(!leads_somewhere(from, link), "{link}");
    }
}

#[test]
fn every_link_and_path_in_a_page_leads_somewhere() {
    let is_path = |span: &&String| {
        let top = span.split_once('/').map_or("", |(top, _)| top);
        top == "docs" || SOURCE_FOLDERS.contains(&top)
    };
    let mut broken = Vec::new();
    for page in all_pages() {
        // The book holds only what is in `docs`.
        let is_broken =
            |link: &&String| link.starts_with("..") || !leads_somewhere(&page.path, link);
        let links = page
            .links
            .iter()
            .filter(|link| !link.starts_with("https://"));
        let paths = page.spans.iter().filter(is_path);
        let lost =
            (links.filter(is_broken)).chain(paths.filter(|path| !repository().join(path).exists()));
        broken.extend(lost.map(|it| format!("{}: {it}", page.path.display())));
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn every_page_that_the_source_names_exists() {
    let tops = SOURCE_FOLDERS
        .into_iter()
        .chain(["CMakeLists.txt", "pyproject.toml"]);
    let mut named = 0;
    for file in tops.flat_map(|top| files_below(repository().join(top))) {
        let text = fs::read_to_string(&file).unwrap_or_default();
        let words =
            text.split(|letter: char| !letter.is_alphanumeric() && !"/.-_#".contains(letter));
        for word in words.filter(|word| word.starts_with("docs/") && word.contains(".md")) {
            let link = word.trim_end_matches('.');
            assert!(
                leads_somewhere(Path::new("README.md"), link),
                "{}: {link}",
                file.display()
            );
            named += 1;
        }
    }
    assert!(named > 10);
}

#[test]
fn the_book_and_the_readme_list_every_page() {
    let (summary, readme) = (Page::read("docs/SUMMARY.md"), Page::read("README.md"));
    for page in Page::manual()
        .iter()
        .filter(|page| page.path != summary.path)
    {
        let name = page.path.file_name().unwrap().to_str().unwrap();
        assert!(
            summary.links.iter().any(|link| link == name),
            "the summary lacks {name}"
        );
        let is_listed = readme.links.iter().any(|link| Path::new(link) == page.path);
        assert!(is_listed || name == "README.md", "the README lacks {name}");
    }
}
