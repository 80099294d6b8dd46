//! What both solvers must give for any valid saturated scenario.

use nstr_core::airtime::{DataRate, Format};
use nstr_core::predict::{Model, PredictError, PredictOptions, Prediction, predict};
use nstr_core::scenario::{AccessCategory, Band, Direction, LinkConfig, PolicySpec, Scenario};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::accuracy::predicted;
use crate::reference::FLOWS;

fn stations() -> impl Strategy<Value = u32> {
    prop_oneof![3 => Just(0), 6 => 1..=10_u32, 1 => 11..=500_u32]
}

prop_compose! {
    fn link()(
        (band, width_mhz) in select(&[(Band::Ghz2_4, 20), (Band::Ghz5, 40), (Band::Ghz5, 80), (Band::Ghz6, 160)][..]),
        mcs in 0..=11_u32,
        streams in 1..=4_u32,
        gi_ns in select(&[800, 1600, 3200][..]),
        first_doublings in prop_oneof![3 => Just(4), 1 => 1..=7_u32],
        further_doublings in 0..=8_u32,
        sld in stations(),
    ) -> LinkConfig {
        let (cw_min, cw_max) = ((1 << first_doublings) - 1, (1 << (first_doublings + further_doublings)) - 1);
        LinkConfig { band, width_mhz, mcs, streams, gi_ns, cw_min, cw_max, sld }
    }
}

prop_compose! {
    fn scenario()(
        links in prop_oneof![link().prop_map(|link| [link; 2]), [link(), link()]],
        mld in stations(),
        str_mld in prop_oneof![3 => Just(0), 1 => 1..=5_u32],
        direction in select(&[Direction::Both, Direction::Both, Direction::Ul, Direction::Dl][..]),
        category in select(&[AccessCategory::Be, AccessCategory::Be, AccessCategory::Be, AccessCategory::Bk, AccessCategory::Vo][..]),
        ampdu in prop_oneof![Just(1), Just(256), 1..=256_u32],
        payload_bytes in prop_oneof![Just(1500), 1..=2296_u32],
        policy in select(&["wait", "wait", "async", "single-link"][..]).prop_map(PolicySpec::named),
    ) -> Scenario {
        Scenario { links, mld, str_mld, direction, access_categories: vec![category], ampdu, payload_bytes, policy, ..Scenario::default() }
    }
}

/// Every prediction that exists. The paper's model may leave a scenario uncovered, and with its
/// unlimited retries it has no fixed point on a link so crowded that every attempt collides.
fn predictions(scenario: &Scenario) -> Vec<Prediction> {
    let crowded = scenario.links.iter().any(|link| link.sld > 70);
    let solve = |&model| match predict(model, scenario, &PredictOptions::default()) {
        Ok(prediction) => Some(prediction),
        Err(PredictError::NotCovered {
            model: Model::Paper,
            ..
        }) => None,
        Err(PredictError::NoConvergence {
            model: Model::Paper,
        }) if crowded => None,
        Err(error) => panic!("{error}: {scenario:?}"),
    };
    Model::ALL.iter().filter_map(solve).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        max_shrink_iters: 0,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn figures_are_possible_ones(scenario in scenario()) {
        prop_assume!(scenario.validate().is_ok());
        for prediction in predictions(&scenario) {
            for (link, config) in prediction.links.iter().zip(&scenario.links) {
                let classes = [link.sld, link.mld, link.str_mld];
                let counts = classes.map(|class| class.map_or(0, |class| class.stations));
                prop_assert_eq!(counts, [config.sld, scenario.mld, scenario.str_mld]);

                let mut total_mbps = 0.0;
                for class in classes.into_iter().flatten() {
                    prop_assert!(class.uplink_mbps >= 0.0 && class.downlink_mbps >= 0.0, "{class:?}");
                    prop_assert!(scenario.direction.has_uplink() || class.uplink_mbps == 0.0);
                    prop_assert!(scenario.direction.has_downlink() || class.downlink_mbps == 0.0);
                    total_mbps += f64::from(class.stations) * (class.uplink_mbps + class.downlink_mbps);
                }
                for contention in classes.into_iter().flatten().map(|class| class.contention).chain([link.ap]) {
                    let chances = [contention.attempt_probability, contention.collision_probability];
                    prop_assert!(contention.access_delay_ms.is_none_or(|delay_ms| delay_ms > 0.0), "{contention:?}");
                    prop_assert!(chances.iter().all(|chance| (0.0..=1.0).contains(chance)), "{contention:?}");
                }
                // The paper's four throughputs do not share one budget of airtime.
                if prediction.model == Model::Refined {
                    let rate = DataRate::new(Format::Eht, config).unwrap();
                    prop_assert!(total_mbps < rate.bits_per_symbol() * 1e3 / rate.symbol_ns() as f64, "{link:?}");
                }
            }
        }
    }

    #[test]
    fn swapping_the_links_changes_no_mean(scenario in scenario()) {
        prop_assume!(scenario.validate().is_ok());
        let mut swapped = Scenario { links: [scenario.links[1], scenario.links[0]], ..scenario.clone() };
        if swapped.policy.name == "single-link" {
            swapped.policy.params.insert("link".into(), "1".into());
        }
        for (one, other) in predictions(&scenario).iter().zip(&predictions(&swapped)) {
            // The refined model rounds times to slots and stops iterating early.
            let (share, mbps) = if one.model == Model::Paper { (1e-9, 0.0) } else { (0.02, 0.1) };
            for (one, other) in predicted(one).into_iter().take(FLOWS).flatten().zip(predicted(other).into_iter().flatten()) {
                prop_assert!((one - other).abs() <= share * one + mbps, "{one} and {other}");
            }
        }
    }
}
