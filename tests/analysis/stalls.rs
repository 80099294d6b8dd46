//! A stalled queue is told from a starved or an empty one.

use nstr::analysis::analyze_run;
use nstr_core::scenario::{AccessCategory, Direction, Traffic};
use nstr_core::trace::{Flow, Ppdu, TraceSink};

use crate::script::*;

/// One NSTR station and an STR station, sending uplink.
fn uplink(ppdus: &[Ppdu]) -> Script {
    let mut script = Script::new(ppdus);
    script.scenario.mld = 1;
    script.scenario.direction = Direction::Ul;
    script
        .scenario
        .links
        .iter_mut()
        .for_each(|link| link.sld = 0);
    script
}

/// The STR station sends for `length_us` of every millisecond, and the other only once.
fn nstr_falls_silent(length_us: u64) -> Script {
    let others = (1..100).map(|ms| data(STR, AP, 0, ms * 1000, ms * 1000 + length_us));
    let mut ppdus: Vec<Ppdu> = others.collect();
    ppdus.push(data(MLD, AP, 1, 10_000, 10_100));
    uplink(&ppdus)
}

#[test]
fn a_saturated_queue_is_stalled_only_if_the_air_was_free() {
    let stalled = nstr_falls_silent(100).figures();
    let stalls = stalled.stalls.iter();
    let stalls: Vec<_> = stalls
        .map(|it| (it.sender, it.receiver, it.since_ns))
        .collect();
    assert_eq!(stalls, [(MLD, AP, 10_000_000)]);
    assert_eq!(stalled.devices[1].longest_silence_ns, 91_000_000);
    assert_eq!(nstr_falls_silent(900).figures().stalls, []);
}

#[test]
fn a_loaded_queue_is_stalled_only_if_it_holds_packets() {
    let flow = Flow {
        sender: MLD,
        receiver: AP,
        category: AccessCategory::Be,
    };
    let mut script = nstr_falls_silent(100);
    script.scenario.traffic = Traffic::Poisson { load_mbps: 0.1 };
    let stalls_with = |offered| {
        let folder = script.write_with(&script.info(), |writer| {
            writer.offered(flow, offered);
            writer.delivered(flow, 1, 100_000, 10);
        });
        analyze_run(folder.path()).unwrap().stalls.len()
    };
    assert_eq!(stalls_with(11), 0);
    assert_eq!(stalls_with(20), 1);
}
