//! The refined model. `validation` has the whole grids; these points are a quick slice of them.

use nstr_core::fast;
use nstr_core::predict::{Model, PredictOptions, StationClass, predict};
use nstr_core::scenario::{Direction, PolicySpec, Scenario};
use nstr_core::trace::{Device, Frame, Ppdu, TraceSink};

use crate::accuracy::errors;
use crate::grids::{describe, only, point, under};
use crate::reference::{estimates, run};
use crate::support::{fails, nstr, number, rows};

/// Fails unless every flow is on target, as far as eight runs of so many busy `spells` can tell, and
/// every access delay is within 10%.
fn check(scenario: &Scenario, spells: f64) {
    let prediction = predict(Model::Refined, scenario, &PredictOptions::default()).unwrap();
    let simulated = estimates(&Vec::from_iter(
        (1..=8).map(|seed| run(scenario, spells, seed)),
    ));
    let errors = errors(scenario, &prediction, &simulated);
    assert_eq!(errors.len(), simulated.iter().flatten().count());
    for mut error in errors {
        if !error.is_flow() {
            error.target = 0.1;
        }
        let is_telling = error.ci95 < 1.5 * error.target;
        assert!(
            is_telling && !error.is_clear_miss(),
            "{error} at {}",
            describe(scenario)
        );
    }
}

#[test]
fn it_meets_the_fast_engine_in_each_regime() {
    let mut unlike_rates = point(2, 0, 8, 64);
    unlike_rates.links[1].mcs = 4;
    for scenario in [
        point(4, 0, 8, 128),
        point(0, 6, 8, 128),
        only(Direction::Ul, point(4, 0, 8, 64)),
        only(Direction::Dl, point(2, 3, 8, 64)),
        unlike_rates,
    ] {
        check(&scenario, 1e4);
    }
}

#[test]
fn it_meets_the_fast_engine_on_starved_flows() {
    check(&point(3, 4, 8, 16), 3e5);
}

#[test]
fn it_meets_the_fast_engine_under_the_other_policies() {
    for scenario in [
        under("async", only(Direction::Ul, point(1, 0, 8, 64))),
        under("async", only(Direction::Ul, point(2, 0, 8, 64))),
        under("async", only(Direction::Ul, point(2, 2, 8, 64))),
        under("async", point(1, 0, 8, 64)),
        under("single-link", point(2, 0, 8, 64)),
        under("single-link", point(2, 2, 8, 64)),
    ] {
        check(&scenario, 1e4);
    }
}

/// The packets of the NSTR stations' PPDUs that arrive, and how many those are.
#[derive(Default)]
struct Delivered(f64, f64);

impl TraceSink for Delivered {
    fn ppdu(&mut self, ppdu: &Ppdu) {
        if matches!(ppdu.sender, Device::Mld(_))
            && ppdu.frame == Frame::Data
            && ppdu.received_mpdus > 0
        {
            *self = Delivered(self.0 + f64::from(ppdu.mpdus), self.1 + 1.0);
        }
    }
}

#[test]
fn lost_packets_crowd_the_block_ack_window_as_in_the_fast_engine() {
    let scenario = Scenario {
        payload_bytes: 100,
        duration_s: 200.0,
        ..only(Direction::Ul, point(8, 4, 11, 100))
    };
    let mut sent = Delivered::default();
    fast::simulate(&scenario, 1, &mut sent).unwrap();
    let prediction = predict(Model::Refined, &scenario, &PredictOptions::default()).unwrap();
    let nstr = prediction.links[0].mld.unwrap();
    let successes = nstr.contention.txops_per_s * (1.0 - nstr.contention.collision_probability);
    let (predicted, simulated) = (nstr.uplink_mbps * 1e6 / 800.0 / successes, sent.0 / sent.1);
    assert!(simulated < 92.0, "the window is not crowded: {simulated}");
    assert!(
        (predicted / simulated - 1.0).abs() < 0.02,
        "{predicted} for {simulated}"
    );
}

#[test]
fn a_symbol_more_does_not_make_a_starved_flow_jump() {
    let uplinks = [1400, 1412, 1424, 1436].map(|payload_bytes| {
        let scenario = Scenario {
            payload_bytes,
            ..point(8, 4, 8, 64)
        };
        let prediction = predict(Model::Refined, &scenario, &PredictOptions::default()).unwrap();
        prediction.uplink_mbps(StationClass::Mld).unwrap()
    });
    let is_smooth = |pair: &[f64]| (pair[1] / pair[0] - 1.0).abs() < 0.02;
    assert!(uplinks.windows(2).all(is_smooth), "{uplinks:?}");
}

#[test]
fn single_link_keeps_to_the_link_that_it_is_given() {
    let mut scenario = under("single-link", point(2, 2, 8, 64));
    let solve = |scenario: &Scenario| predict(Model::Refined, scenario, &PredictOptions::default());
    let first = solve(&scenario)
        .unwrap()
        .links
        .map(|link| link.mld.unwrap());
    scenario.policy.params.insert("link".into(), "1".into());
    let second = solve(&scenario)
        .unwrap()
        .links
        .map(|link| link.mld.unwrap());
    assert_eq!([first[1].uplink_mbps, first[1].downlink_mbps], [0.0; 2]);
    assert_eq!(second[0].contention.access_delay_ms, None);
    assert!((second[1].uplink_mbps / first[0].uplink_mbps - 1.0).abs() < 0.01);

    scenario.ap_policy = Some(PolicySpec::named("wait"));
    let refusal = solve(&scenario).unwrap_err().to_string();
    assert!(refusal.contains("keep to the same link"), "{refusal}");
}

#[test]
fn a_lone_station_waits_for_the_larger_of_two_draws() {
    let scenario = Scenario {
        direction: Direction::Ul,
        ..point(1, 0, 8, 8)
    };
    let prediction = predict(Model::Refined, &scenario, &PredictOptions::default()).unwrap();
    let larger_draw: f64 = (0..16).map(|k| f64::from(k * (2 * k + 1)) / 256.0).sum();
    // The EHT PPDU, SIFS, the Block Ack, AIFS and the backoff. Beacons take a little more.
    let round_us = 48.0 + 17.0 * 13.6 + 16.0 + 40.0 + 43.0 + 9.0 * larger_draw;
    let share = prediction.uplink_mbps(StationClass::Mld).unwrap() / (8.0 * 12_000.0 / round_us);
    assert!((0.99..1.0).contains(&share), "{share}");
    let waited_us = 1e3 * prediction.access_delay_ms(StationClass::Mld).unwrap();
    let excess = waited_us / (43.0 + 9.0 * larger_draw);
    assert!((1.0..1.04).contains(&excess), "{excess}");
}

#[test]
fn predict_warns_only_where_the_model_is_known_to_be_off() {
    let warnings = |arguments: &str| {
        let output = nstr(arguments).output().expect("the command starts");
        assert!(output.status.success());
        String::from_utf8(output.stderr).expect("UTF-8 output")
    };
    assert_eq!(warnings("predict --mld 5 --sld 5"), "");
    assert!(warnings("predict --mld 1 --sld 2").contains("the refined model can be off"));
    assert!(warnings("predict --mld 5 --sld 0 --ampdu 160").contains("block_ack_window"));
}

#[test]
fn it_is_the_default_and_gamma_steers_it() {
    let downlink = |gamma: f64| {
        let row = &rows(&mut nstr(&format!("predict --gamma {gamma}")))[0];
        assert_eq!(row["source"], "refined-model");
        [number(row, "sld_dl_mbps"), number(row, "mld_dl_mbps")]
    };
    let [none, some, all] = [0.0, 0.3, 1.0].map(downlink);
    assert!(
        none[0] > some[0] && some[0] > 0.0 && all[0] == 0.0,
        "{none:?} {some:?} {all:?}"
    );
    assert!(
        none[1] == 0.0 && some[1] > 0.0 && all[1] > 0.0,
        "{none:?} {some:?} {all:?}"
    );
}

#[test]
fn it_refuses_windows_in_which_collisions_repeat() {
    let errors = fails(
        &mut nstr("predict --mld 0 --sld 3 --cw-min 1 --cw-max 1"),
        2,
    );
    assert!(errors.contains("cw_max below 7"), "{errors}");
}
