//! The refined model. `validation` has the whole grids; these points are a quick slice of them.

use nstr_core::predict::{Model, PredictOptions, StationClass, predict};
use nstr_core::scenario::{Direction, Scenario};

use crate::accuracy::{FLOWS, allowed_error_mbps, estimates, fast_run, predicted};
use crate::grids::point;
use crate::support::{fails, nstr, number, rows};

#[test]
fn it_meets_the_fast_engine_in_each_regime() {
    let only = |direction, scenario| Scenario {
        direction,
        ..scenario
    };
    let mut unlike_rates = point(2, 0, 8, 64);
    unlike_rates.links[1].mcs = 4;
    for scenario in [
        point(4, 0, 8, 128),
        point(5, 1, 4, 16),
        point(3, 4, 8, 16),
        point(0, 6, 8, 128),
        only(Direction::Ul, point(4, 0, 8, 64)),
        only(Direction::Ul, point(2, 1, 4, 16)),
        only(Direction::Dl, point(2, 3, 8, 64)),
        unlike_rates,
    ] {
        let prediction = predict(Model::Refined, &scenario, &PredictOptions::default()).unwrap();
        // One run scatters by about 2%, which is most of the allowed error.
        let runs = Vec::from_iter((1..=8).map(|seed| fast_run(&scenario, 40_000, seed)));
        for (flow, (mbps, simulated)) in FLOWS
            .iter()
            .zip(predicted(&prediction).into_iter().zip(estimates(&runs)))
        {
            assert_eq!(
                mbps.is_some(),
                simulated.is_some(),
                "{flow} of {scenario:?}"
            );
            if let (Some(mbps), Some(simulated)) = (mbps, simulated) {
                assert!(
                    (mbps - simulated.mean).abs() <= allowed_error_mbps(simulated.mean),
                    "{flow}: {mbps} for {simulated:?} in {scenario:?}"
                );
            }
        }
    }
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
