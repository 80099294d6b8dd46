//! What ns-3 says that a device has missed is believed only where the positions allow it.

use nstr::analysis::{Excuse, Rule, analyze_run};
use nstr_core::network::{ChannelKind, Fading, NetworkSpec};
use nstr_core::trace::radios::Fact;
use nstr_core::trace::{Engine, Ppdu, RunInfo};

use crate::script::*;

/// Received powers. Energy is sensed from -62 dBm, a preamble from -82, and nothing below -101.
const LOUD: f64 = -55.0;
const CLEAR: f64 = -75.0;
const FAINT: f64 = -90.0;
const GONE: f64 = -110.0;

/// The findings in a run of ns-3 in which every device hears every other at `received_dbm`.
fn judged(script: &Script, received_dbm: f64, fading: Fading) -> Vec<Found> {
    let mut spec = NetworkSpec::from(script.scenario.clone());
    // Within a metre, the loss is flat.
    spec.cell.radius_m = 0.5;
    spec.channel = ChannelKind::LogDistance;
    spec.tx_power_dbm = Some(received_dbm + 46.7);
    spec.fading = fading;
    let mut info = RunInfo::for_network(Engine::Ns3, &spec, 1, script.info().window);
    info.streams.clear();
    findings_of(&analyze_run(script.write_with(&info, |_| {}).path()).unwrap())
}

/// The STR station starts in the middle of a legacy station's PPDU.
fn barging_in(before: &[Ppdu]) -> Script {
    let ppdus = [
        data(SLD[0], AP, 0, 2000, 3000),
        data(STR, AP, 0, 2500, 4000),
    ];
    Script::new(&[before, &ppdus].concat()).with_radios()
}

fn with_claim(script: Script) -> Script {
    script.fact(STR, 0, 2500, Fact::Unsensed, 3_000_000)
}

const BLAMED: [Found; 1] = [(Rule::CarrierSense, STR, 0, 2500, None)];

#[test]
fn a_strong_ppdu_cannot_go_unsensed_without_fading() {
    let script = with_claim(barging_in(&[]));
    assert_eq!(judged(&script, LOUD, Fading::None), BLAMED);
    assert_eq!(judged(&script, CLEAR, Fading::None), BLAMED);
    assert_eq!(judged(&script, FAINT, Fading::None), []);
    assert_eq!(judged(&script, LOUD, Fading::Nakagami), []);
}

#[test]
fn a_ppdu_out_of_reach_needs_no_claim() {
    let script = barging_in(&[]);
    assert_eq!(judged(&script, GONE, Fading::None), []);
    assert_eq!(judged(&script, FAINT, Fading::None), BLAMED);
    assert_eq!(judged(&script, GONE, Fading::Nakagami), BLAMED);
}

#[test]
fn a_device_that_was_sending_may_miss_a_preamble_but_not_the_energy() {
    let script = with_claim(barging_in(&[data(STR, AP, 1, 1900, 2100)]));
    assert_eq!(judged(&script, CLEAR, Fading::None), []);
    assert_eq!(judged(&script, LOUD, Fading::None), BLAMED);
}

#[test]
fn another_ppdu_may_hide_any() {
    let script = with_claim(barging_in(&[data(MLD, AP, 0, 1995, 2100)]));
    assert_eq!(judged(&script, LOUD, Fading::None), []);
}

#[test]
fn a_clear_ppdu_for_the_station_cannot_go_undecoded() {
    let ppdus = [
        lost(data(AP, MLD, 0, 2000, 3000)),
        data(MLD, AP, 1, 2500, 2800),
    ];
    let script = Script::new(&ppdus).fact(MLD, 0, 2500, Fact::Undecoded, 3_000_000);
    let found = |excuse| [(Rule::SendWhileReceiving, MLD, 1, 2500, excuse)];
    assert_eq!(judged(&script, CLEAR, Fading::None), found(None));
    assert_eq!(
        judged(&script, FAINT, Fading::None),
        found(Some(Excuse::Undecoded))
    );
}
