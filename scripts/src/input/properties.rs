//! Seeded property tests of the whole way from text to scenarios and back.

use std::path::Path;

use anyhow::Result;
use nstr_core::network::{NetworkSpec, random_network};
use nstr_core::scenario::{Coverage, PolicyGroup, PolicySpec, Scenario, random_scenario};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Engine, Settings, file, with_all_flags};
use crate::error::exit_status;
use crate::keys::table::all_keys;
use crate::keys::{reproduce_command, scenario_text};

fn scenarios(settings: Settings) -> Result<Vec<NetworkSpec>> {
    let points = settings.points_as_typed(&Scenario::default())?;
    Ok(points.into_iter().map(|point| point.network).collect())
}

fn from_file(text: &str) -> Result<Vec<NetworkSpec>> {
    let mut settings = Settings::default();
    settings.overlay(file::read_text(text, Path::new("test.toml"))?)?;
    scenarios(settings)
}

/// A scenario in which every field may differ from its default.
fn any_scenario() -> impl Strategy<Value = Scenario> {
    let times_ns = [0..100_000u64, 0..100_000, 0..100_000, 0..100_000];
    let reals = (0.001..100.0, 0.1..100.0, -100.0..-40.0);
    (any::<u64>(), times_ns, reals, any::<[bool; 5]>(), 0..16u32).prop_map(
        |(seed, times_ns, reals, switches, count)| {
            let mut scenario = random_scenario(seed, Coverage::Ns3);
            let nstr = &mut scenario.nstr;
            [
                nstr.start_tolerance_ns,
                nstr.end_tolerance_ns,
                nstr.sync_threshold_ns,
                nstr.sync_delay_ns,
            ] = times_ns;
            (scenario.duration_s, scenario.radius_m, nstr.sync_energy_dbm) = reals;
            (nstr.interference, nstr.sync_rts, scenario.shortcuts) =
                (switches[0], switches[1], switches[2]);
            nstr.sync_attempts = count;
            scenario.warm_up_s = switches[0].then_some(reals.1);
            scenario.block_ack_window += count;
            if scenario.phy == nstr_core::scenario::Phy::Spectrum {
                scenario.emlsr_mld = count;
            }
            let mut policy = PolicySpec::named("./it's a \"polic\u{ff}\" $HOME");
            policy.params.insert("cap".into(), count.to_string());
            scenario.ap_policy = switches[3].then(|| policy.clone());
            if switches[4] {
                scenario.policy = policy.clone();
                scenario.groups.push(PolicyGroup { count: 1, policy });
            }
            scenario
        },
    )
}

/// A cell, or a wider network whose first group and its flows have awkward names.
fn any_network() -> impl Strategy<Value = NetworkSpec> {
    let wider = any::<u64>().prop_map(|seed| {
        let mut network = random_network(seed, Coverage::Ns3);
        network.stations[0].name = "TV 4.0, \"it's\" <b>".to_owned();
        (network.stations[0].flows.iter_mut()).for_each(|flow| flow.name += " #1.a");
        network
    });
    prop_oneof![any_scenario().prop_map(NetworkSpec::from), wider]
}

/// Lines that are nearly right, where a parser is most likely to trip.
fn any_line() -> impl Strategy<Value = String> {
    let names: Vec<_> = all_keys()
        .map(|key| key.name.replace(".N.", ".0.").to_lowercase())
        .collect();
    let prefix = prop::sample::select(&["", "", "", "links.1.", "links.9.", "nstr."][..]);
    let number = "-?[0-9]{1,3}|[0-9]{9,22}|[0-9]\\.[0-9]{1,4}|1e-?[0-9]{1,3}|nan|inf";
    let unit = "(|||ms|us|MHz|%|/0|/3)";
    let text =
        format!("({number}){unit}((,|\\.\\.|:)({number}){unit}){{0,2}}|true|ul|vo|\\PC{{0,8}}");
    let value = prop::string::string_regex(&text).unwrap();
    (prefix, prop::sample::select(names), value, any::<bool>()).prop_map(
        |(prefix, name, value, quoted)| match quoted {
            true => format!("{prefix}{name} = '{value}'"),
            false => format!("{prefix}{name} = {value}"),
        },
    )
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::with_cases(400)
    })]

    #[test]
    fn a_scenario_survives_its_command(scenario in any_network()) {
        let words = shlex::split(&reproduce_command(&scenario, 7, Engine::Fast)).unwrap();
        let matches = with_all_flags(clap::Command::new("nstr"), &[]).try_get_matches_from(&words[1..]);
        let settings = Settings::from_matches(&matches.unwrap()).unwrap();
        prop_assert_eq!(settings.value("seed"), 7);
        prop_assert_eq!(scenarios(settings).unwrap(), [scenario]);
    }

    #[test]
    fn a_scenario_survives_its_file(scenario in any_network()) {
        let text = scenario_text(&[&scenario]);
        prop_assert_eq!(from_file(&text.replace('\n', "\r\n\r\n")).unwrap(), [scenario]);
    }

    #[test]
    fn any_file_gives_valid_scenarios_or_a_users_error(
        lines in prop::collection::vec(prop_oneof![9 => any_line(), 1 => ".{0,30}"], 1..3),
    ) {
        match from_file(&lines.join("\n")) {
            Ok(scenarios) => prop_assert!(scenarios.iter().all(|one| one.lower().is_ok())),
            Err(error) => prop_assert_eq!(exit_status(&error), 2),
        }
    }
}
