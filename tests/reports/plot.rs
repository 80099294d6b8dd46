//! `nstr plot`: what it draws agrees with the tables, and its options do what they say.

use std::path::Path;

use roxmltree::Node;
use serde_json::Value;

use crate::samples::{kept, parse, read};
use crate::support::{self, fails, nstr, number, succeeds};
use crate::svg::{assert_near, centre, corners, groups, heights, series, value_at, words_of};

const SWEEP: &str = "simulate --policy wait,adaptive --baseline --sld 1 --load 5,20 --traffic poisson \
    --duration 0.1 --runs 2";

fn plotted(folder: &Path, flags: &str) -> String {
    succeeds(nstr(&format!("plot . {flags} --out figure.svg")).current_dir(folder));
    read(folder, "figure.svg")
}

fn analysed(folder: &Path, flags: &str) -> Vec<Value> {
    support::rows(nstr(&format!("analyze . {flags}")).current_dir(folder))
}

fn is_of(row: &Value, name: &str) -> bool {
    match name {
        "STR baseline" => row["mld"] == 0,
        policy => row["mld"] != 0 && row["policy"] == policy,
    }
}

/// Checks that each series of `panel` has the values of `column` in its `rows`.
#[track_caller]
fn assert_shows(panel: Node, rows: &[&Value], column: &str) {
    for name in ["wait", "adaptive", "STR baseline"] {
        let column = match name {
            "STR baseline" => column.replace("mld_", "str_"),
            _ => column.to_owned(),
        };
        let own = rows.iter().filter(|row| is_of(row, name));
        let expected = Vec::from_iter(own.map(|row| number(row, &column)));
        let largest = rows
            .iter()
            .filter_map(|row| row[&column].as_f64())
            .fold(1e-9, f64::max);
        assert_eq!(expected.len(), 2);
        assert_near(&heights(panel, name), &expected, 2e-3 * largest);
    }
}

#[test]
fn a_column_of_any_table_is_drawn_with_the_values_that_the_table_has() {
    let folder = kept(SWEEP);
    let folder = folder.path();
    for (table, column, flags) in [
        ("", "mld_ul_mbps", "--x load --series policy"),
        ("", "mld_dl_delay_p99_ms", ""),
        ("--total", "airtime_share", "--x LOAD"),
    ] {
        let (rows, svg) = (
            analysed(folder, table),
            plotted(folder, &format!("--y {column} {flags}")),
        );
        assert_shows(parse(&svg).root(), &Vec::from_iter(&rows), column);
    }

    let rows = analysed(folder, "--per-link");
    let svg = plotted(folder, "--y attempts --panel link");
    let document = parse(&svg);
    assert_eq!(
        words_of(document.root(), "title"),
        ["(a) Link 0", "(b) Link 1"]
    );
    let second = Vec::from_iter(rows.iter().filter(|row| row["link"] == 1));
    assert_shows(groups(document.root(), "panel")[1], &second, "attempts");

    let rows = analysed(folder, "--per-group");
    let svg = plotted(folder, "--x offered_mbps --y delay_mean_ms");
    let document = parse(&svg);
    let titles = [
        "(a) MLD uplink",
        "(b) MLD downlink",
        "(c) Legacy uplink",
        "(d) Legacy downlink",
    ];
    assert_eq!(words_of(document.root(), "title"), titles);
    let downlink = |row: &&Value| row["group"] != "sld" && row["direction"] == "dl";
    let (panel, rows) = (
        groups(document.root(), "panel")[1],
        Vec::from_iter(rows.iter().filter(downlink)),
    );
    assert_shows(panel, &rows, "delay_mean_ms");
    let first = centre(groups(series(panel, "wait"), "marker")[0]);
    assert_near(
        &[value_at(panel, 0, first)],
        &[number(rows[0], "offered_mbps")],
        0.01,
    );
}

#[test]
fn a_percentiles_error_bar_is_as_lopsided_as_its_interval() {
    let folder = kept("simulate --sld 1 --load 20 --traffic poisson --duration 1 --runs 3");
    let row = analysed(folder.path(), "").remove(0);
    let [p99_ms, low_ms, high_ms] = ["", "_ci95_low", "_ci95_high"]
        .map(|end| number(&row, &format!("mld_ul_delay_p99_ms{end}")));
    assert!(low_ms < p99_ms && p99_ms < high_ms);
    assert!(
        (high_ms + low_ms - 2.0 * p99_ms).abs() > 0.02 * p99_ms,
        "{row}"
    );
    let svg = plotted(folder.path(), "--y mld_ul_delay_p99_ms");
    let document = parse(&svg);
    let stem = groups(document.root(), "error-bar")[0].first_element_child();
    let ends = corners(stem.unwrap()).into_iter();
    let ends = Vec::from_iter(ends.map(|end| value_at(document.root(), 1, end)));
    assert_near(&ends, &[low_ms, high_ms], 0.004 * p99_ms);
}

#[test]
fn along_a_parameter_the_policies_that_lack_it_are_level_lines() {
    let folder = kept(
        "simulate --policy wait,adaptive --param chance=0.1,0.5,0.9 --baseline --sld 0 --duration 0.1 --runs 1",
    );
    let rows = analysed(folder.path(), "");
    let svg = plotted(folder.path(), "--x chance --y mld_ul_mbps");
    let document = parse(&svg);
    for (name, column) in [("wait", "mld_ul_mbps"), ("STR baseline", "str_ul_mbps")] {
        let row = rows.iter().find(|row| is_of(row, name)).unwrap();
        assert_near(
            &heights(document.root(), name),
            &[number(row, column); 3],
            0.2,
        );
    }
    let chosen = analysed(folder.path(), "--columns chance");
    assert_eq!(chosen[2]["params.chance"], 0.5);

    let default =
        "simulate --engine fast --policy adaptive --sld 0 --duration 0.1 --runs 1 --out .";
    succeeds(nstr(default).current_dir(&folder));
    let svg = plotted(folder.path(), "--x chance --y mld_ul_mbps");
    let markers = heights(parse(&svg).root(), "adaptive");
    assert_eq!(markers.len(), 4, "its run with the default stands once");
}

#[test]
fn the_distributions_pass_through_the_tables_percentile() {
    let folder = kept(SWEEP);
    let rows = analysed(folder.path(), "");
    let row = rows
        .iter()
        .find(|row| is_of(row, "wait") && row["load"] == 20)
        .unwrap();
    let p99_ms = number(row, "mld_ul_delay_p99_ms");
    let flow = "--where load=20 --where group=mld --where direction=ul";
    for (flag, is_past) in [
        ("--cdf", (|share| share >= 0.99) as fn(f64) -> bool),
        ("--ccdf", |share| share <= 0.01),
    ] {
        let svg = plotted(folder.path(), &format!("{flag} {flow}"));
        let document = parse(&svg);
        let panel = document.root();
        let curve = corners(series(panel, "wait").first_element_child().unwrap());
        let past = curve
            .iter()
            .position(|&at| is_past(value_at(panel, 1, at)))
            .unwrap();
        let [before_ms, after_ms] = [past - 1, past].map(|index| value_at(panel, 0, curve[index]));
        assert!(
            before_ms < 1.02 * p99_ms && p99_ms < 1.02 * after_ms,
            "{before_ms} {p99_ms} {after_ms}"
        );
        assert_eq!(
            words_of(panel, "legend"),
            ["wait", "adaptive", "STR baseline"]
        );
    }
}

#[test]
fn a_difference_names_what_it_is_from() {
    let folder = kept(SWEEP);
    let flags = "--y mld_ul_delay_mean_ms_diff --versus wait --out figure.svg";
    let told = fails(nstr(&format!("plot . {flags}")).current_dir(&folder), 0);
    assert!(
        told.contains("Compared with wait, by paired seeds."),
        "{told}"
    );
    let renaming = "plot . --y mld_ul_delay_mean_ms_diff --rename baseline=Ideal --out named.svg";
    let told = fails(nstr(renaming).current_dir(&folder), 0);
    assert!(told.contains("Compared with Ideal,"), "{told}");
    let rows = analysed(folder.path(), "");
    let delays_ms = |name| {
        Vec::from_iter(
            rows.iter()
                .filter(|row| is_of(row, name))
                .map(|row| number(row, "mld_ul_delay_mean_ms")),
        )
    };
    let expected = Vec::from_iter(
        delays_ms("adaptive")
            .iter()
            .zip(delays_ms("wait"))
            .map(|(own, other)| own - other),
    );
    let svg = read(folder.path(), "figure.svg");
    let document = parse(&svg);
    let marker = |at| value_at(document.root(), 1, centre(at));
    let drawn = Vec::from_iter(groups(document.root(), "marker").into_iter().map(marker));
    assert_near(&drawn, &expected, 2e-3 * expected[1].abs());
}

#[test]
fn a_sweep_of_directions_is_not_mixed_up_with_those_of_the_flows() {
    let folder = kept("simulate --direction ul,both --duration 0.05 --runs 1");
    let rows = analysed(folder.path(), "");
    let svg = plotted(folder.path(), "--x direction --y sld_ul_mbps");
    let document = parse(&svg);
    assert_eq!(words_of(document.root(), "x-tick"), ["ul", "both"]);
    let expected = Vec::from_iter(rows.iter().map(|row| number(row, "sld_ul_mbps")));
    assert_near(&heights(document.root(), "Fast engine"), &expected, 0.05);
}

#[test]
fn a_curve_or_percentile_that_leaves_out_many_packets_gets_a_warning() {
    let folder = kept("simulate --load 5,500 --sld 0 --direction ul --duration 0.4 --runs 1");
    let told = fails(
        nstr("plot . --cdf --out figure.svg").current_dir(&folder),
        0,
    );
    let warning = told
        .lines()
        .find(|line| line.starts_with("warning: the curves leave out"));
    assert!(
        warning.is_some_and(|it| it.ends_with("% (load = 500)") && !it.contains("= 5)")),
        "{told}"
    );
    let told = |flags| {
        fails(
            nstr(&format!("plot . {flags} --out figure.svg")).current_dir(&folder),
            0,
        )
    };
    let doubt =
        "warning: there are too few packets, frames or runs for the percentile of load = 5\n";
    assert!(told("--y delay_p99_ms").contains(doubt));
    assert!(!told("--y delay_mean_ms").contains("the percentile"));
}

#[test]
fn a_line_that_another_covers_is_named() {
    // Both have the same rule for the AP.
    let folder = kept(
        "simulate --policy wait,async,single-link --direction dl --sld 1,2 --duration 0.1 --runs 2",
    );
    let told = fails(
        nstr("plot . --y mld_dl_mbps --out figure.svg").current_dir(&folder),
        0,
    );
    assert!(
        told.contains("`async` is hidden under `wait`") && !told.contains("`single-link`"),
        "{told}"
    );
}

#[test]
fn a_policy_looks_the_same_in_every_kind_of_figure() {
    let folder = kept(SWEEP);
    let look = |flags: &str| {
        let svg = plotted(folder.path(), flags);
        let document = parse(&svg);
        let marker = groups(series(document.root(), "adaptive"), "marker")[0];
        let shape = marker.first_element_child().unwrap();
        (
            shape.attribute("fill").unwrap().to_owned(),
            corners(shape).len(),
        )
    };
    for flags in [
        "--y mld_ul_mbps",
        "--y mld_ul_mbps --where policy=adaptive,wait",
        "--y mld_ul_mbps --x policy --where load=5",
        "--y mld_ul_mbps --mark bars",
        "--cdf --where load=5",
    ] {
        assert_eq!(look(flags), ("#56B4E9".to_owned(), 4), "{flags}");
    }
}

#[test]
fn options_set_labels_limits_scales_legend_and_panels() {
    let folder = kept(SWEEP);
    let flags = "--y mld_ul_mbps,sld_ul_mbps --where policy=baseline,wait --rename 'STR baseline=a=b' \
        --rename 'Legacy uplink=Others' --x-label Load --y-label Rate --x-min 0 --x-max 25 \
        --y-scale log --y-min 0.1 --y-max 100 --width page --height 50 --legend below";
    let svg = plotted(folder.path(), flags);
    let document = parse(&svg);
    let (page, panels) = (document.root(), groups(document.root(), "panel"));
    assert_eq!(document.root_element().attribute("width"), Some("514pt"));
    assert_eq!(words_of(page, "legend"), ["a=b", "wait"]);
    assert_eq!(words_of(page, "title"), ["(a) MLD uplink", "(b) Others"]);
    assert_eq!(words_of(page, "x-label"), ["Load", "Load"]);
    assert_eq!(words_of(page, "y-label"), ["Rate", ""]);
    let frame = corners(
        panels[1]
            .children()
            .find(|it| it.has_tag_name("polygon"))
            .unwrap(),
    );
    let ends = [0, 1].map(|axis| [frame[3], frame[1]].map(|at| value_at(panels[1], axis, at)));
    assert_near(&ends.concat(), &[0.0, 25.0, 0.1, 100.0], 0.02);
    assert_near(&[(frame[3][1] - frame[0][1]) * 25.4 / 72.0], &[50.0], 0.02);
    assert!(centre(groups(page, "legend")[0])[1] > frame[3][1]);

    // What is neither along x nor a series gets panels, and is never averaged.
    let svg = plotted(
        folder.path(),
        "--cdf --series policy --where group=sld --where direction=dl --legend none",
    );
    let document = parse(&svg);
    assert_eq!(
        words_of(document.root(), "title"),
        ["(a) load = 5", "(b) load = 20"]
    );
    assert!(groups(document.root(), "legend").is_empty());
    assert_eq!(document.root_element().attribute("width"), Some("251pt"));
}

#[test]
fn the_map_puts_devices_where_the_file_does() {
    let file = tempfile::Builder::new().suffix(".toml").tempfile().unwrap();
    let network = r#"bss = [{ name = "home" }, { name = "next-door", position = [12, 0] }]
        stations = [{ name = "phone", position = [3, -2] }, { name = "tv", kind = "str", bss = "next-door", distance = 4 }]"#;
    std::fs::write(&file, network).unwrap();
    let folder = kept(&format!(
        "simulate {} --duration 0.02 --runs 1",
        file.path().display()
    ));
    let svg = plotted(folder.path(), "--map");
    let document = parse(&svg);
    let panel = document.root();
    let place = |name, index: usize| {
        let at = centre(groups(series(panel, name), "marker")[index]);
        [0, 1].map(|axis| value_at(panel, axis, at))
    };
    assert_near(&place("AP", 1), &[12.0, 0.0], 0.02);
    assert_near(&place("phone (NSTR)", 0), &[3.0, -2.0], 0.02);
    let [x, y] = place("tv (STR)", 0);
    assert_near(&[(x - 12.0).hypot(y)], &[4.0], 0.02);
    let metres_per_step = [0, 1]
        .map(|axis| (value_at(panel, axis, [50.0; 2]) - value_at(panel, axis, [0.0; 2])).abs());
    assert_near(&metres_per_step[..1], &metres_per_step[1..], 0.01);
    assert!(svg.contains(">next-door<"));
}

#[test]
fn only_an_unedited_figure_is_replaced() {
    let folder = kept("simulate --duration 0.02 --runs 1");
    for name in ["figure.svg", "figure.pdf", "figure.tex"] {
        let plot = |column| {
            let mut command = nstr(&format!("plot . --y {column} --out {name}"));
            command.current_dir(&folder);
            command
        };
        let path = folder.path().join(name);
        let [first, second, again] = ["mld_ul_mbps", "sld_ul_mbps", "mld_ul_mbps"].map(|column| {
            succeeds(&mut plot(column));
            std::fs::read(&path).unwrap()
        });
        assert!(first != second && first == again, "{name}");
        let edited = [&first[..], b"% mine\n"].concat();
        std::fs::write(&path, &edited).unwrap();
        assert!(fails(&mut plot("sld_ul_mbps"), 2).contains("has been changed since"));
        assert_eq!(std::fs::read(&path).unwrap(), edited);
    }
}

#[test]
fn a_figure_that_cannot_be_drawn_is_refused_with_the_cause() {
    let folder = kept("simulate --policy wait,async --sld 1,2 --duration 0.02 --runs 1");
    std::fs::create_dir(folder.path().join("empty")).unwrap();
    for (flags, cause) in [
        (". --y latency", "did you mean `delay_p"),
        (". --y mld_ul_mbs", "did you mean `mld_ul_mbps`"),
        (". --y policy", "none of these runs has a value of policy"),
        (
            ". --y emlsr_ul_mbps",
            "none of these runs has a value of emlsr_ul_mbps",
        ),
        (
            ". --y mld_ul_mbps --x mcs",
            "`mcs` is not swept in these runs; they differ in policy, sld",
        ),
        (". --y mld_ul_mbps --x sld --series sld", "only one of"),
        (". --y mld_ul_mbps --where sld=3", "its values are 1, 2"),
        (". --y mld_ul_mbps --where sld", "KEY=VALUE"),
        (
            ". --y mld_ul_mbps --y-min 2 --y-max 1",
            "--y-min must be less",
        ),
        (". --y mld_ul_mbps --y-min 0 --y-scale log", "above zero"),
        (". --y mld_ul_mbps --y-max nan", "must be a number"),
        (". --y mld_ul_mbps --x policy --x-scale log", "holds names"),
        (". --y mld_ul_mbps --rename wiat=Wait", r#""async", "wait""#),
        (
            ". --y mld_ul_mbps --width column --across 3",
            "--width page",
        ),
        (". --y mld_ul_mbps --out figure.png", ".svg, .pdf or .tex"),
        (". --y mld_ul_mbps --cdf", "cannot be used with"),
        (". --cdf --frames", "a flow of frames"),
        (".", "--cdf"),
        ("empty --cdf", "holds no finished run"),
        ("absent --cdf", "cannot read absent"),
    ] {
        let message = fails(
            nstr(&format!("plot {flags} --out figure.svg")).current_dir(&folder),
            2,
        );
        assert!(message.contains(cause), "{flags}: {message}");
    }
    assert!(!folder.path().join("figure.svg").exists());
}
