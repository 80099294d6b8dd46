//! The README, the tutorial and each guide do what they say.

use std::fs;

use crate::page::Page;
use crate::reader::{Reader, without};
use crate::support::{nstr, repository, succeeds};

#[track_caller]
fn assert_shows(printed: &str, parts: &[&str]) {
    for part in parts {
        assert!(printed.contains(part), "no `{part}` in:\n{printed}");
    }
}

#[track_caller]
fn assert_wrote(reader: &Reader, file: &str, part: &str) {
    assert_shows(
        &String::from_utf8_lossy(&fs::read(reader.path(file)).unwrap()),
        &[part],
    );
}

/// Each `VALUE ± HALF_WIDTH` in `text`.
fn intervals(text: &str) -> Vec<(f64, f64)> {
    let words: Vec<_> = text.split_whitespace().collect();
    (words.windows(3).filter(|three| three[1] == "±"))
        .filter_map(|three| Some((three[0].parse().ok()?, three[2].parse().ok()?)))
        .collect()
}

#[test]
fn the_readme() {
    let reader = Reader::new();
    let printed = reader.follow("README.md");
    assert_shows(&printed[0], &["ns-3", "Refined model"]);
    assert_shows(&printed.concat(), &["mine.py", "headset"]);
    assert_shows(printed.last().unwrap(), &["sld", "aware"]);
    assert_wrote(&reader, "late.pdf", "%PDF");
}

#[test]
fn the_readmes_result_is_what_its_command_gives() {
    let blocks = Page::read("README.md").blocks;
    let (_, session) = blocks
        .iter()
        .find(|(language, _)| language == "console")
        .unwrap();
    let (command, shown) = session.split_once('\n').unwrap();
    let printed = succeeds(&mut nstr(
        command.strip_prefix("$ cargo run --release -- ").unwrap(),
    ));
    let (claimed, measured) = (intervals(shown), intervals(&printed));
    assert!(!shown.contains('*') && (1..=measured.len()).contains(&claimed.len()));
    for (claimed, measured) in claimed.into_iter().zip(measured) {
        let overlap = (claimed.0 - measured.0).abs() <= claimed.1 + measured.1;
        assert!(
            overlap,
            "the README has {claimed:?}, but nstr prints:\n{printed}"
        );
    }
}

#[test]
fn the_tutorial() {
    let reader = Reader::new();
    let printed = reader.follow("docs/tutorial.md");
    assert_shows(&printed[1], &["wait", "async", "aware", "STR baseline"]);
    assert_shows(&printed[3], &["ns-3"]);
    assert_wrote(&reader, "crowd.pdf", "%PDF");
    assert_wrote(&reader, "crowd/report.html", "Where the airtime went");
    assert_wrote(&reader, "timeline.svg", "mld0");
}

#[test]
fn converting_a_program() {
    // `tests/packaging` compiles and runs these.
    let examples = ["minimal", "coexistence"].map(|name| {
        fs::read_to_string(repository().join(format!("ns3-module/examples/nstr-{name}.cc")))
            .unwrap()
    });
    let blocks = Page::read("docs/convert.md").blocks;
    let diffs = blocks.iter().filter(|(language, _)| language == "diff");
    let converted: String = diffs.map(|(_, diff)| without('-', diff)).collect();
    assert_shows(&converted, &["NstrMacHelper", "NstrTraceHelper"]);
    assert_shows(&examples.concat(), &converted.lines().collect::<Vec<_>>());

    let reader = Reader::new();
    succeeds(nstr("simulate --duration 50ms --runs 1 --out").arg(reader.path("trace")));
    assert_shows(&reader.follow("docs/convert.md")[0], &["mld0"]);
}

#[test]
fn studying_latency() {
    let reader = Reader::new();
    assert_shows(&reader.follow("docs/latency.md")[0], &["video", "aware"]);
    assert_wrote(&reader, "own/groups.csv", "eager.py");
    assert_wrote(&reader, "tail.pdf", "%PDF");
    assert_wrote(&reader, "delay.pdf", "%PDF");
}

#[test]
fn writing_a_policy() {
    let reader = Reader::new();
    let printed = reader.follow("docs/write-a-policy.md");
    assert_wrote(&reader, "my-policy/src/lib.rs", "ApAction::Skip");
    assert_shows(&printed[1], &["my-policy", "patience"]);
    assert_shows(&printed[2], &["test result: ok. 1 passed"]);
}

#[test]
fn making_figures() {
    let reader = Reader::new();
    reader.follow("docs/figures.md");
    assert_wrote(&reader, "delay.pdf", "%PDF");
    assert_wrote(&reader, "tail.tex", "Proposed");
    assert_wrote(&reader, "late.tex", r"\toprule");
    assert_wrote(&reader, "airtime.svg", "Collisions");
}

#[test]
fn running_on_a_cluster() {
    let reader = Reader::new();
    reader.follow("docs/cluster.md");
    assert_wrote(&reader, "slurm/calls", "sbatch");
    assert_wrote(&reader, "sweep/rows.csv", "ns3");
}

#[test]
fn training_an_agent() {
    let printed = Reader::new().follow("docs/train-an-agent.md");
    assert!(printed[0].trim().parse::<f64>().unwrap() > 0.0);
    assert_shows(&printed[1], &["agent.py"]);
}
