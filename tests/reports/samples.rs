//! Rows with known figures, and readers of what is made from them.

use std::fs;
use std::path::Path;
use std::process::Command;

use nstr::report::{Estimate, FlowClass, Point, Row, Source, save_report};
use nstr_core::scenario::{PolicySpec, Scenario};
use roxmltree::{Document, ParsingOptions};
use tempfile::TempDir;

use crate::support::{nstr, repository, succeeds};

/// A small study of the shipped XR network.
pub const XR_SWEEP: &str = "simulate scenarios/xr.toml --policy wait,adaptive --baseline \
    --set stations.headset.flows.video.load=20,40 --duration 0.2 --runs 2";

pub fn scenario(policy: &str, mld: u32) -> Scenario {
    Scenario {
        mld,
        policy: PolicySpec::named(policy),
        ..Scenario::default()
    }
}

/// A row with the given means and intervals, in the order of `FlowClass::ALL`.
pub fn row(scenario: &Scenario, source: Source, figures: &[(f64, Option<f64>)]) -> Row {
    Row::new(Point::of(scenario), source, |flow| {
        let index = FlowClass::ALL.iter().position(|&other| other == flow)?;
        figures
            .get(index)
            .map(|&(mean, ci95)| Estimate { mean, ci95 })
    })
}

/// A new folder with the report of `rows` in it.
pub fn saved(rows: &[Row]) -> TempDir {
    let folder = TempDir::new().unwrap();
    save_report(folder.path(), rows, Vec::new(), &[]).unwrap();
    folder
}

/// A new folder with the runs and the report of `command` in the fast engine.
pub fn kept(command: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    let mut command = nstr(&format!("{command} --engine fast --out"));
    succeeds(command.arg(folder.path()).current_dir(repository()));
    folder
}

pub fn read(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
}

/// An SVG, or our HTML, which is also well-formed XML.
pub fn parse(markup: &str) -> Document<'_> {
    let options = ParsingOptions {
        allow_dtd: true,
        ..ParsingOptions::default()
    };
    Document::parse_with_options(markup, options).expect("well-formed markup")
}

/// The text of each element called `tag`.
pub fn texts(document: &Document, tag: &str) -> Vec<String> {
    let elements = document.descendants().filter(|node| node.has_tag_name(tag));
    elements
        .map(|node| node.text().unwrap_or_default().to_owned())
        .collect()
}

/// The words of the first line of `table` that starts with `start`, after it.
pub fn words_after(table: &str, start: &str) -> String {
    let line = table.lines().find_map(|line| line.strip_prefix(start));
    let words = line
        .unwrap_or_else(|| panic!("no `{start}` in\n{table}"))
        .split_whitespace();
    words.collect::<Vec<_>>().join(" ")
}

/// Compiles `tables.tex` of `folder` with booktabs alone. Gives the PDF's text and LaTeX's log.
pub fn compile_latex(folder: &Path) -> (String, String) {
    compile_latex_as("article", folder)
}

/// The same in a document of `class`.
pub fn compile_latex_as(class: &str, folder: &Path) -> (String, String) {
    let source = format!(r"\documentclass{{{class}}}")
        + r"\usepackage{booktabs}\begin{document}Text.\input{tables.tex}\end{document}";
    fs::write(folder.join("paper.tex"), source).unwrap();
    let arguments = [
        "-interaction=nonstopmode",
        "-halt-on-error",
        "-no-shell-escape",
        "paper.tex",
    ];
    let latex = Command::new("pdflatex")
        .args(arguments)
        .current_dir(folder)
        .output();
    let latex = latex.expect("pdflatex, from texlive-latex-recommended");
    let log = String::from_utf8_lossy(&latex.stdout).into_owned();
    assert!(latex.status.success(), "{log}");
    let mut extract = Command::new("pdftotext");
    extract
        .args(["-layout", "paper.pdf", "-"])
        .current_dir(folder);
    (succeeds(&mut extract), log)
}

/// The warnings of a command that must succeed.
pub fn warnings(command: &mut Command) -> Vec<String> {
    let output = command.output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{errors}");
    let warnings = errors.lines().filter_map(|it| it.strip_prefix("warning: "));
    warnings.map(str::to_owned).collect()
}
