//! The report that any sweep leaves in its output folder.

use std::path::Path;

use anyhow::Result;

use super::chart::overview::{self, Runs};
use super::chart::{Budget, Unit};
use super::document::{self, Document, Section};
use super::figure::Figure;
use super::{Table, layout, store};
use crate::results::{Labelled, Row};

/// A sweep over many keys could otherwise fill the folder with figures that nobody will read.
const MOST_THROUGHPUT_FIGURES: usize = 48;
const MOST_OTHER_FIGURES: usize = 12;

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
const ON_SHARING: &str = "Under saturation, a policy wins by turning padding, losses or legacy \
    stations' data into multi-link data. An NSTR policy can beat STR in the same way: by sending \
    on a link whose own backoff has not ended, or by keeping stations out of contention so that \
    fewer collide. Under an offered load, the idle share is the headroom that keeps queues short.";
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
    let mut results = Section {
        paragraphs: notes.to_vec(),
        tables: layout::tables(rows),
        ..Section::headed("Results")
    };
    add(&mut results, THROUGHPUT, overview::throughput(rows));
    let simulated: Vec<Row> = points.iter().map(Labelled::row).collect();
    let runs = Runs {
        points,
        rows: &simulated,
    };
    let mut delay = Section::headed("Delay");
    for (stem, column) in UNDER_LOAD {
        add(&mut delay, stem, runs.under_load(column));
    }
    for (stem, unit) in TAILS {
        add(&mut delay, stem, runs.delay_tails(unit));
    }
    let mut network = Section::headed("The network");
    add(&mut network, MAP, Vec::from_iter(runs.map()));
    let of_runs = [
        delay,
        budget(&runs, Budget::Links),
        budget(&runs, Budget::NstrStations),
        network,
    ];
    let detail = (!detail.is_empty()).then(|| Section {
        tables: detail,
        ..Section::headed("In detail")
    });
    let of_runs = of_runs.into_iter().filter(|it| !it.figures.is_empty());
    let of_runs = of_runs.map(|section| Section {
        is_only_for_page: true,
        ..section
    });
    let document = Document {
        title: "nstr report",
        rows,
        sections: [results].into_iter().chain(of_runs).chain(detail).collect(),
    };
    store::save(folder, &document.files())
}

fn budget(runs: &Runs, budget: Budget) -> Section {
    let (heading, stem, paragraphs) = match budget {
        Budget::Links => (
            "Where the airtime went",
            AIRTIME,
            &[ON_AIRTIME, ON_SHARING][..],
        ),
        Budget::NstrStations => ("Deaf and holding", NSTR_TIME, &[ON_NSTR_TIME][..]),
    };
    let (figures, table) = runs.airtime(budget);
    let mut section = Section {
        paragraphs: paragraphs.iter().map(|&words| words.to_owned()).collect(),
        numbers: table,
        ..Section::headed(heading)
    };
    add(&mut section, stem, figures);
    section
}

fn file_name(stem: &str, number: usize) -> String {
    match number {
        1 => format!("{stem}.svg"),
        _ => format!("{stem}-{number}.svg"),
    }
}

fn add(section: &mut Section, stem: &str, figures: Vec<Figure>) {
    let most = match stem {
        THROUGHPUT => MOST_THROUGHPUT_FIGURES,
        _ => MOST_OTHER_FIGURES,
    };
    if figures.len() > most {
        section.paragraphs.push(format!(
            "This sweep needs {} figures of {stem}, of which the first {most} are drawn. \
             The tables are complete, and nstr plot draws any other.",
            figures.len()
        ));
    }
    let names = (1..=most).map(|number| file_name(stem, number));
    section.figures.extend(names.zip(figures));
}
