//! Tables and figures go into a two-column IEEE paper as they are.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::samples::{XR_SWEEP, kept, parse, read, texts};
use crate::support::{nstr, succeeds};

const LOAD: &str = "stations.headset.flows.video.load";

/// Draws each of `figures` as PDF and as pgfplots, and gives the floats that hold them.
fn floats(folder: &Path, figures: &[&str]) -> String {
    let float = |(number, flags): (usize, &&str)| {
        let outputs = ["svg", "pdf", "tex"].map(|kind| format!("--out figure{number}.{kind}"));
        succeeds(nstr(&format!("plot . {flags} {}", outputs.join(" "))).current_dir(folder));
        let is_wide = read(folder, &format!("figure{number}.tex")).contains("in a figure*");
        let kind = if is_wide { "figure*" } else { "figure" };
        let bodies = [
            format!(r"\includegraphics{{figure{number}.pdf}}"),
            format!(r"\input{{figure{number}.tex}}"),
        ];
        let floats = bodies.map(|body| {
            format!(r"\begin{{{kind}}}\centering{body}\caption{{A figure.}}\end{{{kind}}}")
        });
        floats.join("\n") + "\nText.\\clearpage\n"
    };
    figures.iter().enumerate().map(float).collect()
}

/// Compiles `body` into `paper.pdf`, and gives LaTeX's complaints about boxes and floats.
fn compile(folder: &Path, body: &str) -> Vec<String> {
    let source = format!(
        r"\documentclass[conference]{{IEEEtran}}\usepackage{{booktabs,graphicx,pgfplots}}
        \usetikzlibrary{{patterns}}\begin{{document}}Text.{body}\end{{document}}"
    );
    fs::write(folder.join("paper.tex"), source).unwrap();
    let mut latex = Command::new("pdflatex");
    latex.args([
        "-interaction=nonstopmode",
        "-halt-on-error",
        "-no-shell-escape",
        "paper.tex",
    ]);
    let output = latex.current_dir(folder).output().expect("pdflatex");
    let log = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success(), "{log}");
    let faults = [
        "Overfull",
        "Float too large",
        "pdfTeX warning",
        "Missing character",
    ];
    let complaints = log
        .lines()
        .filter(|line| faults.iter().any(|it| line.contains(it)));
    complaints.map(str::to_owned).collect()
}

fn poppler(folder: &Path, command: &str) -> String {
    let mut words = command.split(' ');
    succeeds(
        Command::new(words.next().unwrap())
            .args(words)
            .current_dir(folder),
    )
}

#[test]
fn the_xr_study_fits_an_ieee_paper_unedited() {
    let folder = kept(XR_SWEEP);
    let folder = folder.path();
    let figures = floats(
        folder,
        &[
            &format!("--x {LOAD} --y frame_delay_p99_ms --series policy"),
            "--x load --y throughput_mbps,late_share --where group=headset --width page",
            "--x policy --y delay_p99_ms --where flow=video --y-scale log",
            "--y delay_mean_ms --where flow=video --panel policy --across 2 --y-max 0.001",
            "--cdf --frames --where load=40 --legend bottom-right",
            "--ccdf --where load=40 --width page --legend below",
            "--airtime --width page",
            "--nstr-time",
            "--map",
        ],
    );
    assert_eq!(compile(folder, &figures), [""; 0]);

    let fonts = poppler(folder, "pdffonts paper.pdf");
    let is_embedded = |line: &str| line.contains("yes yes") && !line.contains("Type 3");
    assert!(
        fonts.contains("DejaVu") && fonts.lines().skip(2).all(is_embedded),
        "{fonts}"
    );
    // It gives sizes in whole thirds of a point.
    let layout = poppler(folder, "pdftohtml -xml -stdout -i -zoom 3 paper.pdf");
    let document = parse(&layout);
    let text = poppler(folder, "pdftotext paper.pdf -");
    assert!(texts(&document, "fontspec").len() > 1);
    for font in document
        .descendants()
        .filter(|node| node.has_tag_name("fontspec"))
    {
        assert!(
            font.attribute("size").unwrap().parse::<f64>().unwrap() >= 24.0,
            "{font:?}"
        );
    }
    for words in ["Frame delay (ms)", "Multi-link down", "next-door"] {
        assert!(text.matches(words).count() >= 2, "{words} in {text}");
    }

    assert_eq!(compile(folder, r"\input{tables.tex}"), [""; 0]);
    assert!(poppler(folder, "pdftotext paper.pdf -").contains("headset"));
    // The check can fail.
    assert_eq!(
        compile(folder, r"\par\includegraphics{figure1.pdf}").len(),
        1
    );
}

#[test]
fn users_words_stay_text_in_every_kind_of_file() {
    let names = [r"\input{x} 5% $_^#~", "<b>&,]=)", "Zoë 策\u{1b}"];
    let folder = kept("simulate --policy wait,async,pifs --duration 0.02 --runs 2 --sld 1,2");
    let folder = folder.path();
    let policies = ["wait", "async", "pifs"].iter().zip(names);
    let renamed =
        Vec::from_iter(policies.map(|(old, new)| format!("--rename '{old}={new}'"))).join(" ");
    let figures = floats(
        folder,
        &[
            &format!(
                "--y mld_ul_mbps {renamed} --x-label 'two\n\nlines}}' --y-label '{}'",
                "long ".repeat(60)
            ),
            &format!("--y mld_ul_mbps --x policy --where sld=1 {renamed}"),
            &format!("--y mld_ul_mbps --panel policy {renamed}"),
            &format!("--airtime --where sld=1 {renamed}"),
        ],
    );
    assert_eq!(compile(folder, &figures), [""; 0]);
    let text = poppler(folder, "pdftotext -raw paper.pdf -").replace('\n', " ");
    for words in [r"\input{x} 5%", "<b>&,]=)", r"[U+7B56]\u{1b}"] {
        assert_eq!(text.matches(words).count(), 2 * 4 + 2, "{words} in {text}");
    }
    assert_eq!(text.matches(r"two\n\nlines}").count(), 2, "{text}");
    let svg = read(folder, "figure0.svg");
    let found = texts(&parse(&svg), "text");
    for name in names.map(|name| name.replace('\u{1b}', r"\u{1b}")) {
        assert!(found.contains(&name), "{name} in {found:?}");
    }
}
