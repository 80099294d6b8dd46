//! `aware` on random networks, against the best single link and against STR.

mod grids;

use nstr::input::{Engine, network_command};
use nstr_core::network::NetworkSpec;
use nstr_core::policy::parse_spec;

use crate::support::{nstr, number, repository, rows};
use grids::SUBJECT;

/// It was designed on the networks of lower seeds. These were kept aside.
const FIRST_SEED: u64 = 2001;

/// The rows by group of one run of `network` under `policy`, or as STR if that is empty.
struct Run(Vec<serde_json::Value>);

impl Run {
    fn of(network: &NetworkSpec, [policy, params]: [&str; 2], engine: Engine, seconds: f64) -> Run {
        let mut network = network.clone();
        (network.cell.policy, network.cell.duration_s) =
            (parse_spec(policy, params).unwrap(), seconds);
        let network = if policy.is_empty() {
            network.str_baseline()
        } else {
            network
        };
        let command = network_command(&network, 1, engine);
        let rows = rows(nstr(command.strip_prefix("nstr ").unwrap()).arg("--per-group"));
        assert_eq!(rows[0]["violations"], 0, "{command}");
        Run(rows)
    }

    /// The sum of a column over the chosen rows, of which each is per station.
    fn sum(&self, column: &str, is_subject: bool, flows: &[&str]) -> f64 {
        let chosen = self.0.iter().filter(|row| {
            (row["group"] == SUBJECT) == is_subject
                && flows
                    .iter()
                    .any(|&it| row["direction"] == it || row["flow"] == it)
        });
        chosen.map(|row| number(row, column)).sum()
    }
}

/// Prints the range and the mean of a figure, and returns the lowest and the highest.
fn summarize(what: &str, values: impl Iterator<Item = f64>) -> (f64, f64) {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    println!("{what}: mean {mean:.3} of {values:.3?}");
    (values[0], values[values.len() - 1])
}

fn beats_the_best_single_link(networks: u64, engine: Engine, seconds: f64) {
    let ratios = (FIRST_SEED..FIRST_SEED + networks).map(|seed| {
        let mbps = |policy| {
            let run = Run::of(&grids::any_links(seed), policy, engine, seconds);
            run.sum("throughput_mbps", true, &["ul", "dl"])
        };
        let best = mbps(["single-link", "link=0"]).max(mbps(["single-link", "link=1"]));
        mbps(["aware", ""]) / best
    });
    assert!(summarize("over the best single link", ratios).0 >= 0.97);
}

/// Also prints the NSTR stations' share of STR's uplink, which `docs/results.md` gives.
fn legacy_keeps_its_uplink(params: &str, networks: u64, engine: Engine, seconds: f64) {
    let uplinks = |seed, policy| {
        let run = Run::of(&grids::beside_legacy(seed), policy, engine, seconds);
        [true, false].map(|is_subject| run.sum("throughput_mbps", is_subject, &["ul"]))
    };
    let runs: Vec<_> = (FIRST_SEED..FIRST_SEED + networks)
        .map(|seed| [uplinks(seed, ["aware", params]), uplinks(seed, ["", ""])])
        .collect();
    let over_str = |at: usize| runs.iter().map(move |[own, other]| own[at] / other[at]);
    summarize(&format!("NSTR uplink {params}"), over_str(0));
    assert!(summarize(&format!("legacy uplink {params}"), over_str(1)).0 >= 0.97);
}

/// Neither video nor pose may miss over a point more of its deadlines than with STR.
fn xr_is_as_punctual(networks: u64, engine: Engine, seconds: f64) {
    let runs: Vec<_> = (FIRST_SEED..FIRST_SEED + networks)
        .map(|seed| {
            [["aware", ""], ["", ""]].map(|it| Run::of(&grids::xr(seed), it, engine, seconds))
        })
        .collect();
    let [video, pose] = ["video", "pose"].map(|flow| {
        let late = |run: &Run| 100.0 * run.sum("late_share", true, &[flow]);
        summarize(
            &format!("{flow} late with STR, %"),
            runs.iter().map(|[_, other]| late(other)),
        );
        let extra = runs.iter().map(|[own, other]| late(own) - late(other));
        summarize(&format!("{flow} late, points more"), extra).1
    });
    assert!(video.max(pose) <= 1.0);
}

#[test]
fn a_slow_link_adds_to_a_fast_one_in_both_engines() {
    let flags = "simulate --mld 1 --sld 0 --set links.0.band=2.4 --set links.0.width=20 --set links.0.mcs=4 \
                 --direction ul,dl --duration 0.3 --runs 1 --policy aware,single-link --param link=1";
    for engine in ["fast", "ns3"] {
        let rows = rows(nstr(flags).args(["--engine", engine]));
        let mbps = |row| number(row, "mld_ul_mbps") + number(row, "mld_dl_mbps");
        for pair in rows.chunks(2) {
            assert_eq!(pair[0]["violations"], 0);
            assert!(mbps(&pair[0]) > mbps(&pair[1]), "{}\n{}", pair[0], pair[1]);
        }
    }
}

#[test]
#[ignore = "long validation"]
fn in_the_fast_engine_it_beats_the_best_single_link() {
    // Over 10 s, chance alone moves a station's share by more than the 3% allowed.
    beats_the_best_single_link(30, Engine::Fast, 100.0);
}

#[test]
#[ignore = "long validation"]
fn in_the_fast_engine_legacy_stations_keep_their_uplink() {
    legacy_keeps_its_uplink("", 12, Engine::Fast, 60.0);
    legacy_keeps_its_uplink("repay=true", 12, Engine::Fast, 60.0);
}

#[test]
#[ignore = "long validation"]
fn in_the_fast_engine_xr_is_as_punctual_as_with_str() {
    xr_is_as_punctual(20, Engine::Fast, 60.0);
}

#[test]
#[ignore = "long validation"]
fn in_ns3_it_beats_the_best_single_link() {
    beats_the_best_single_link(5, Engine::Ns3, 5.0);
}

#[test]
#[ignore = "long validation"]
fn in_ns3_legacy_stations_keep_their_uplink() {
    legacy_keeps_its_uplink("", 4, Engine::Ns3, 10.0);
}

#[test]
#[ignore = "long validation"]
fn in_ns3_xr_is_as_punctual_as_with_str() {
    xr_is_as_punctual(4, Engine::Ns3, 5.0);
}

/// With video's short AIFS, a station can start while the AP still waits for another's response.
#[test]
fn its_ap_does_not_take_a_stations_ppdu_for_a_late_response() {
    let mut command = nstr(
        "simulate scenarios/xr.toml --engine fast --policy aware --duration 10 \
         --set stations.headset.flows.video.load=30,90",
    );
    for row in rows(command.current_dir(repository())) {
        assert_eq!(row["violations"], 0);
    }
}
