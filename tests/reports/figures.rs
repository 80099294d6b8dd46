//! The SVG figures of a sweep.

use std::collections::HashSet;

use nstr::report::{Estimate, Point, Row, Source};
use roxmltree::Node;
use tempfile::TempDir;

use crate::samples::{parse, read, row, saved, scenario, texts};
use crate::support::{nstr, succeeds};

fn figure_of(flags: &str) -> String {
    let folder = TempDir::new().unwrap();
    let command = format!("simulate --engine fast --duration 0.1 --runs 2 {flags} --out");
    succeeds(nstr(&command).arg(folder.path()));
    read(folder.path(), "throughput.svg")
}

fn coordinate(node: Node, name: &str) -> f64 {
    node.attribute(name).unwrap().parse().unwrap()
}

#[test]
fn a_marker_and_its_bar_stand_where_the_axis_says() {
    let point = |mld, mean| row(&scenario("wait", mld), Source::Ns3, &[(mean, Some(20.0))]);
    let svg = read(
        saved(&[point(1, 100.0), point(2, 40.0)]).path(),
        "throughput.svg",
    );
    let document = parse(&svg);
    let with_text = |text| {
        document
            .descendants()
            .find(|n| n.is_element() && n.text() == Some(text))
    };
    let tick_y = |label| {
        coordinate(
            with_text(label).unwrap().prev_sibling_element().unwrap(),
            "y1",
        )
    };
    let marker = with_text("ns-3: 100.0 ± 20.0")
        .unwrap()
        .prev_sibling_element()
        .unwrap();
    assert_eq!(coordinate(marker, "cy"), tick_y("100"));
    let bar = marker.parent().unwrap().prev_sibling_element().unwrap();
    let stem = bar.first_element_child().unwrap();
    let px_per_mbps = (tick_y("0") - tick_y("100")) / 100.0;
    assert!((coordinate(stem, "y1") - coordinate(stem, "y2") - 40.0 * px_per_mbps).abs() < 0.05);
    let labels = texts(&document, "text");
    for label in [
        "Throughput (Mbit/s)",
        "NSTR stations",
        "(a) Legacy uplink",
        "ns-3",
    ] {
        assert!(
            labels.iter().any(|text| text == label),
            "{label} in {labels:?}"
        );
    }
}

#[test]
fn values_far_apart_get_a_log_axis_that_still_shows_the_zeros() {
    let point = |(mld, mean)| row(&scenario("wait", mld), Source::Ns3, &[(mean, None)]);
    let rows = [(1, 0.2), (2, 0.0), (3, 3e-9), (4, 1e-9)].map(point);
    let svg = read(saved(&rows).path(), "throughput.svg");
    let document = parse(&svg);
    let labels = texts(&document, "text");
    assert!(labels.contains(&"Throughput (Mbit/s), log scale".to_owned()));
    assert!(labels.contains(&"0".to_owned()));
    assert!(texts(&document, "title").contains(&"ns-3: 0".to_owned()));
    // The legend's sample, and the stretch after the zero: no line leads to or across it.
    let lines = document
        .descendants()
        .filter(|node| node.has_tag_name("polyline"));
    let lengths: Vec<_> = lines
        .map(|n| n.attribute("points").unwrap().split(' ').count())
        .collect();
    assert_eq!(lengths, [2, 2]);
}

#[test]
fn each_policy_and_the_baseline_has_its_own_dashes() {
    let svg = figure_of("--sld 1,2 --policy wait,async,pifs --baseline");
    let document = parse(&svg);
    let labels = texts(&document, "text");
    for label in [
        "wait",
        "async",
        "pifs",
        "STR baseline",
        "Legacy stations per link",
        "(c) MLD uplink",
    ] {
        assert!(
            labels.iter().any(|text| text == label),
            "{label} in {labels:?}"
        );
    }
    let dashes = document
        .descendants()
        .filter_map(|node| node.attribute("stroke-dasharray"));
    assert_eq!(dashes.collect::<HashSet<_>>().len(), 4);
    assert_eq!(svg.matches("class=\"error-bar\"").count(), 4 * 2 * 4);
}

#[test]
fn keys_varied_together_share_the_axis() {
    let svg = figure_of("--mld 1..3 --sld 1..3 --together mld,sld");
    assert!(svg.contains(">Legacy stations per link = NSTR stations<"));
}

#[test]
fn too_many_series_are_spread_over_figures_and_none_is_lost() {
    let mut rows = Vec::new();
    for (mcs, mld) in (0..9).flat_map(|mcs| (1..=10).map(move |mld| (mcs, mld))) {
        let mut scenario = scenario("wait", mld);
        scenario.links.iter_mut().for_each(|link| link.mcs = mcs);
        let point = Point::of(&scenario).with("mcs", mcs);
        let figure = Estimate::of(&[f64::from(100 + 10 * mcs + mld)]);
        rows.push(Row::new(point, Source::Fast, |flow| {
            figure.filter(|_| flow.key() == "sld_ul")
        }));
    }
    let folder = saved(&rows);
    assert!(read(folder.path(), "throughput-9.svg").contains("mcs = 8"));
    let html = read(folder.path(), "report.html");
    assert!((101..=190).all(|mean| html.contains(&format!("Fast engine: {mean}.0<"))));
}

#[test]
fn a_sweep_of_loads_keeps_them_on_x_when_one_is_saturated() {
    let folder = tempfile::tempdir().unwrap();
    let sweep =
        "simulate --engine fast --load 5,50,saturated --policy wait,adaptive --duration 0.1";
    succeeds(nstr(sweep).arg("--out").arg(folder.path()));
    let picture = std::fs::read_to_string(folder.path().join("throughput.svg")).unwrap();
    assert!(picture.contains("Offered load per flow") && !picture.contains("traffic ="));
}
