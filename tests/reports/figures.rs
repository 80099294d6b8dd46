//! The figures that a sweep's report draws unasked.

use std::collections::HashSet;

use nstr::report::{Estimate, Point, Row, Source};

use crate::samples::{kept, parse, read, row, saved, scenario, texts};
use crate::support::{self, nstr, number};
use crate::svg::{
    assert_near, corners, groups, heights, lengths, series, tooltip, value_at, words_of,
};

fn figure_of(flags: &str) -> String {
    let folder = kept(&format!("simulate --duration 0.1 --runs 2 {flags}"));
    read(folder.path(), "throughput.svg")
}

#[test]
fn a_marker_and_its_bar_stand_where_the_axis_says() {
    let point = |mld, mean| row(&scenario("wait", mld), Source::Ns3, &[(mean, Some(20.0))]);
    let svg = read(
        saved(&[point(1, 100.0), point(2, 40.0)]).path(),
        "throughput.svg",
    );
    let document = parse(&svg);
    let panel = document.root();
    assert_near(&heights(panel, "ns-3"), &[100.0, 40.0], 0.02);
    assert_eq!(tooltip(groups(panel, "marker")[0]), "ns-3: 100.0 ± 20.0");
    let stem = groups(panel, "error-bar")[0].first_element_child().unwrap();
    let ends = corners(stem).into_iter().map(|end| value_at(panel, 1, end));
    assert_near(&Vec::from_iter(ends), &[80.0, 120.0], 0.02);
    let labels = ["title", "x-label", "y-label"].map(|class| words_of(panel, class).concat());
    assert_eq!(
        labels,
        [
            "Legacy uplink",
            "NSTR stations",
            "Throughput (Mbit/s per device per link)"
        ]
    );
    // What a caption would say is for the author to write.
    assert!(!texts(&document, "text").concat().contains("legacy station"));
}

#[test]
fn the_simulation_chooses_the_axis_and_a_model_beyond_it_is_an_arrow() {
    let rows = |simulated: [f64; 3]| {
        let points = (1..).zip(simulated).zip([60.0, 1e-7, 9000.0]);
        let rows = points.flat_map(|((mld, simulated), modelled)| {
            [(Source::Ns3, simulated), (Source::PaperModel, modelled)]
                .map(|(source, mean)| row(&scenario("wait", mld), source, &[(mean, None)]))
        });
        read(saved(&Vec::from_iter(rows)).path(), "throughput.svg")
    };
    for (simulated, ticks, arrows) in [
        ([50.0, 30.0, 20.0], "0 10 20 30 40 50 60", 1),
        ([50.0, 3.0, 0.2], "0.1 1 10 100", 2),
        ([50.0, 0.0, 0.2], "0 10 20 30 40 50 60", 1),
    ] {
        let svg = rows(simulated);
        let document = parse(&svg);
        let panel = document.root();
        assert_eq!(words_of(panel, "y-tick").join(" "), ticks);
        assert_near(&heights(panel, "ns-3"), &simulated, 0.03);
        let found = groups(series(panel, "Paper's model"), "arrow");
        assert_eq!(found.len(), arrows);
        assert_eq!(tooltip(found[arrows - 1]), "Paper's model: 9000");
    }
}

#[test]
fn each_policy_and_the_baseline_differs_in_dashes_and_marker() {
    let policies = "wait,async,adaptive,single-link,pifs,pifs-compensated,primary";
    let svg = figure_of(&format!("--sld 1,2 --policy {policies} --baseline"));
    let document = parse(&svg);
    let page = document.root();
    assert_eq!(
        words_of(page, "legend").join(","),
        format!("{policies},STR baseline")
    );
    assert_eq!(words_of(page, "title")[2], "(c) MLD uplink");
    let (mut dashes, mut markers) = (HashSet::new(), HashSet::new());
    for entry in groups(page, "legend") {
        let line = entry.first_element_child().unwrap();
        dashes.insert(line.attribute("stroke-dasharray"));
        let start = corners(line)[0];
        let outline = corners(line.next_sibling_element().unwrap()).into_iter();
        markers.insert(Vec::from_iter(
            outline.map(|at| [0, 1].map(|axis| (at[axis] - start[axis]).round() as i32)),
        ));
    }
    assert_eq!((dashes.len(), markers.len()), (8, 8));
    assert_eq!(groups(page, "error-bar").len(), 4 * 2 * 8);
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
    let picture = figure_of("--load 5,50,saturated --policy wait,adaptive");
    assert!(picture.contains("Offered load per flow") && !picture.contains("traffic ="));
}

#[test]
fn the_airtime_shows_what_sets_the_policies_apart() {
    let folder = kept("simulate --duration 0.3 --runs 1 --sld 1 --policy wait,async --baseline");
    let html = read(folder.path(), "report.html");
    assert!(html.contains("<h2>Where the airtime went</h2>") && !html.contains("<h2>Delay</h2>"));
    let [links, stations] =
        ["report-airtime.svg", "report-nstr-time.svg"].map(|name| read(folder.path(), name));
    let (links, stations) = (parse(&links), parse(&stations));
    assert_eq!(
        words_of(links.root(), "y-tick")[..3],
        ["wait", "async", "STR baseline"]
    );

    // A byte takes the same time whoever sends it, so shares of data follow the throughputs.
    let rows: Vec<serde_json::Value> =
        serde_json::from_str(&read(folder.path(), "rows.json")).unwrap();
    let both_links = |name| {
        let [first, second] = [0, 1].map(|link| lengths(groups(links.root(), "panel")[link], name));
        Vec::from_iter(first.iter().zip(second).map(|(a, b)| a + b))
    };
    let [down, up, legacy] = ["Multi-link down", "Multi-link up", "Legacy data"].map(both_links);
    for (index, row) in rows.iter().enumerate() {
        let mbps = |class| {
            ["ul", "dl"]
                .map(|way| row[format!("{class}_{way}_mbps")].as_f64().unwrap_or(0.0))
                .iter()
                .sum::<f64>()
        };
        let delivered = 2.0 * (mbps("mld") + mbps("str"));
        let share = 1.0 - legacy[index] / (down[index] + up[index] + legacy[index]);
        assert_near(&[share], &[delivered / (delivered + mbps("sld"))], 0.02);
    }
    let gained = (down[1] - down[2]) / 2.0;
    let sentence = html
        .split("<p>async against STR baseline, in points of airtime: ")
        .nth(1)
        .unwrap();
    let told = sentence
        .split("multi-link down ")
        .nth(1)
        .unwrap()
        .split([',', '<'])
        .next()
        .unwrap();
    assert_near(
        &[told
            .trim_end_matches('.')
            .replace('−', "-")
            .parse()
            .unwrap()],
        &[gained],
        0.07,
    );
    let passed = html
        .split("rather than send: wait ")
        .nth(1)
        .unwrap()
        .split('%')
        .next()
        .unwrap();
    let classes = support::rows(nstr("analyze --per-class").arg(folder.path()));
    let own = classes
        .iter()
        .find(|row| row["policy"] == "wait" && row["class"] == "mld")
        .unwrap();
    let [redraws, attempts] = ["redraws", "attempts"].map(|column| number(own, column));
    assert_near(
        &[passed.parse().unwrap()],
        &[100.0 * redraws / (redraws + attempts)],
        0.5,
    );
    let first = groups(stations.root(), "panel")[0];
    let deaf = lengths(first, "Deaf");
    assert!(deaf[1] > 5.0 * deaf[0], "{deaf:?}");
    assert_eq!(lengths(first, "Holding").len(), 1, "only wait holds");
}

#[test]
fn a_users_policy_has_one_name_and_look_wherever_it_lies() {
    let legend = |paths: &[&str]| {
        let rows = paths.iter().flat_map(|path| {
            [1, 2].map(|mld| {
                let mut scenario = scenario("/built/libmine.so", mld);
                scenario.policy.label = Some((*path).to_owned());
                row(&scenario, Source::Fast, &[(1.0, None)])
            })
        });
        let svg = read(saved(&Vec::from_iter(rows)).path(), "throughput.svg");
        assert!(!svg.contains("secret"), "{svg}");
        let document = parse(&svg);
        let line = groups(document.root(), "legend")[0]
            .first_element_child()
            .unwrap();
        let look =
            ["stroke", "stroke-dasharray"].map(|name| line.attribute(name).unwrap().to_owned());
        (words_of(document.root(), "legend").join(","), look)
    };
    let (names, look) = legend(&[
        "./secret/mine/",
        "secret/wait/Cargo.toml",
        "secret/learnt.py",
    ]);
    assert_eq!(names, "mine,wait (2),learnt");
    assert_eq!(
        legend(&["/secret/libmine.so", "secret/other"]),
        ("mine,other".to_owned(), look.clone())
    );
    assert_eq!(
        legend(&[".", "secret/mine"]),
        ("mine,mine (2)".to_owned(), look)
    );
}
