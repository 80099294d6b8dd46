//! The report that any sweep leaves in its output folder.

use std::path::Path;

use anyhow::Result;

use super::chart::overview::{Figures, Overview};
use super::chart::{Budget, Unit};
use super::document::{self, Document, Section};
use super::{Table, layout, store};
use crate::results::{Labelled, Row};

/// The other figures' files start with `report-`, to leave the plain names to `nstr plot`.
const THROUGHPUT: &str = "throughput";
/// The files of the figures of delay, each with its column.
const UNDER_LOAD: [(&str, &str); 5] = [
    ("delay-mean", "delay_mean_ms"),
    ("delay-p99", "delay_p99_ms"),
    ("frame-delay-p99", "frame_delay_p99_ms"),
    ("late-share", "late_share"),
    ("loss", "packet_loss"),
];
const TAILS: [(&str, Unit); 2] = [
    ("delay-ccdf", Unit::Packets),
    ("frame-delay-ccdf", Unit::Frames),
];
const AIRTIME: &str = "airtime";
const NSTR_TIME: &str = "nstr-time";
const MAP: &str = "map";

const ON_AIRTIME: &str = "Each instant of a link counts once. Data is what the addressee decoded. \
    What it did not is a collision if another PPDU overlapped it, and else another loss, as when \
    an NSTR station is sent to while it is deaf. Idle includes backoff and interframe spaces.";
const ON_SHARING: &str = "A flow gains what others, padding, losses and idle time give up. \
    So NSTR can beat STR in one direction or against legacy stations: stations that wait or are deaf \
    contend less, which leaves more to their AP and makes fewer collisions, and some policies take \
    a link whose own backoff has not ended. Under an offered load, idle time keeps queues short.";
const ON_NSTR_TIME: &str = "What each link of an NSTR station's pair did, as a mean over those \
    stations. It is deaf while only the other link sends, and holding while its counter waits at \
    zero for the other's. An STR station would have used both for contending.";

/// Fails if [`save_report`] would have to replace a file in `folder` that is not ours.
pub fn check_destination(folder: &Path) -> Result<()> {
    let stems = [THROUGHPUT, AIRTIME, NSTR_TIME, MAP].into_iter();
    let stems = stems.chain(TAILS.map(|(stem, _)| stem));
    let figures = stems.chain(UNDER_LOAD.map(|(stem, _)| stem));
    let figures: Vec<String> = figures.map(|stem| file_name(stem, 1)).collect();
    let figures = figures.iter().map(String::as_str);
    store::check(folder, figures.chain(document::FILE_NAMES))
}

/// Writes `rows` into `folder` as data, tables, figures and an HTML report
/// that also show `detail` and `notes`.
pub fn save_report(
    folder: &Path,
    rows: &[Row],
    detail: Vec<Table>,
    notes: &[String],
) -> Result<()> {
    save_report_of_runs(folder, rows, &[], detail, notes)
}

/// The same with what only the runs of `points` can tell: delays, airtime and the map.
pub(crate) fn save_report_of_runs(
    folder: &Path,
    rows: &[Row],
    points: &[Labelled],
    detail: Vec<Table>,
    notes: &[String],
) -> Result<()> {
    let simulated: Vec<Row> = points.iter().map(Labelled::row).collect();
    let runs = Overview::of(&simulated, points);
    let mut delay = Section::of_figures("Delay");
    let under_load = runs.under_load(UNDER_LOAD.map(|(_, column)| column));
    for ((stem, _), figures) in UNDER_LOAD.into_iter().zip(under_load) {
        add(&mut delay, stem, figures);
    }
    for (stem, unit) in TAILS {
        add(&mut delay, stem, runs.delay_tails(unit));
    }
    let mut results = Section {
        paragraphs: notes.to_vec(),
        tables: layout::tables(rows),
        ..Section::headed("Results")
    };
    // Under load, policies differ in delay and hardly in throughput, which then comes second.
    let mut throughput = Section::of_figures("Throughput");
    let place = if delay.figures.is_empty() {
        &mut results
    } else {
        &mut throughput
    };
    add(place, THROUGHPUT, Overview::of(rows, &[]).throughput());
    let mut network = Section::of_figures("The network");
    add(&mut network, MAP, runs.map());
    let [links, stations] = [Budget::Links, Budget::NstrStations].map(|it| budget(&runs, it));
    let figures = [delay, throughput, links, stations, network].into_iter();
    let figures = figures.filter(|section| !section.figures.is_empty());
    let detail = (!detail.is_empty()).then(|| Section {
        tables: detail,
        ..Section::headed("In detail")
    });
    let document = Document {
        title: "nstr report",
        rows,
        sections: [results].into_iter().chain(figures).chain(detail).collect(),
    };
    store::save(folder, &document.files())
}

fn budget(runs: &Overview, budget: Budget) -> Section {
    let (heading, stem, paragraphs) = match budget {
        Budget::Links => (
            "Where the airtime went",
            AIRTIME,
            &[ON_AIRTIME, ON_SHARING][..],
        ),
        Budget::NstrStations => ("Deaf and holding", NSTR_TIME, &[ON_NSTR_TIME][..]),
    };
    let (figures, table, differences) = runs.airtime(budget);
    let paragraphs = paragraphs.iter().map(|&words| words.to_owned());
    let mut section = Section {
        paragraphs: paragraphs.chain(differences).collect(),
        numbers: Some(table),
        ..Section::of_figures(heading)
    };
    add(&mut section, stem, figures);
    section
}

fn file_name(stem: &str, number: usize) -> String {
    let start = if stem == THROUGHPUT { "" } else { "report-" };
    match number {
        1 => format!("{start}{stem}.svg"),
        _ => format!("{start}{stem}-{number}.svg"),
    }
}

fn add(section: &mut Section, stem: &str, Figures { drawn, needed }: Figures) {
    if needed > drawn.len() {
        section.paragraphs.push(format!(
            "This sweep needs {needed} figures of {stem}, of which the first {} are drawn. \
             The tables are complete, and nstr plot draws any other.",
            drawn.len()
        ));
    }
    let names = (1..).map(|number| file_name(stem, number));
    section.figures.extend(names.zip(drawn));
}
