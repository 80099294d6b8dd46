//! Each figure, on traces small enough to work it out from its definition.

use nstr::analysis::{Figures, RunFigures, analyze_run};
use nstr_core::scenario::AccessCategory;
use nstr_core::trace::{Device, EventKind, Flow, Ppdu, TraceSink};

use crate::script::*;

#[track_caller]
fn assert_near(found: impl Into<Option<f64>>, expected: f64) {
    let found = found.into().expect("a figure");
    assert!((found - expected).abs() < 1e-9, "{found} is not {expected}");
}

fn of_device(run: &RunFigures, name: Device) -> Figures {
    let device = run.devices.iter().find(|device| device.device == name);
    device.unwrap().figures
}

/// One PPDU of 10 000 bytes in 100 ms.
const ONE_MBPS: f64 = 0.8;

#[test]
fn throughput_is_per_device_per_link_and_counts_silent_devices() {
    let run = Script::new(&[
        data(MLD, AP, 0, 2000, 3000),
        data(MLD, AP, 1, 2000, 3000),
        data(AP, MLD, 0, 4000, 5000),
        data(SLD[1], AP, 1, 4000, 5000),
        data(AP, STR, 1, 6000, 7000),
    ])
    .figures();
    let throughput = run.throughput;
    assert_near(throughput.mld_ul_mbps, 2.0 * ONE_MBPS / 4.0);
    assert_near(throughput.mld_dl_mbps, ONE_MBPS / 4.0);
    assert_near(throughput.sld_ul_mbps, ONE_MBPS / 2.0);
    assert_near(throughput.sld_dl_mbps, 0.0);
    assert_near(throughput.str_ul_mbps, 0.0);
    assert_near(throughput.str_dl_mbps, ONE_MBPS / 2.0);
    assert_eq!(throughput.emlsr_ul_mbps, None);
    assert_near(run.links[1].figures.by_class.sld_ul_mbps, ONE_MBPS);
    assert_near(run.links[1].figures.throughput_mbps, 3.0 * ONE_MBPS);
    assert_near(of_device(&run, MLD).throughput_mbps, 2.0 * ONE_MBPS);
    assert_near(of_device(&run, AP).received_mbps, 3.0 * ONE_MBPS);
    // Per link, the five stations have 1.5, 0, 0.5, 0 and 1 PPDUs.
    assert_near(run.total.jain_index, 9.0 / (5.0 * 3.5));
    assert_near(run.links[0].figures.jain_index, 1.0 / 4.0);
    assert_eq!(of_device(&run, MLD).jain_index, None);
    let nstr = run.classes.iter().find(|one| one.class == "mld").unwrap();
    assert_near(nstr.figures.jain_index, 0.5);
}

#[test]
fn airtime_is_cut_to_the_window_and_a_collision_counts_once() {
    let run = Script::new(&[
        data(SLD[0], AP, 0, 500, 2000),
        lost(data(SLD[0], AP, 0, 10_000, 13_000)),
        lost(data(STR, AP, 0, 10_000, 12_000)),
        lost(data(STR, AP, 1, 100_000, 104_000)),
    ])
    .figures();
    assert_near(run.links[0].figures.airtime_share, 0.04);
    assert_near(run.total.airtime_share, 0.025);
    assert_near(of_device(&run, SLD[0]).airtime_share, 0.04);
    assert_near(of_device(&run, STR).airtime_share, 0.015);
    assert_eq!(run.total.attempts, 3, "the last one's fate is unknown");
    assert_near(run.total.mpdu_loss, 2.0 / 3.0);
}

#[test]
fn a_collision_is_an_overlap_with_a_loss() {
    let run = Script::new(&[
        lost(data(SLD[0], AP, 0, 2000, 3000)),
        data(STR, AP, 0, 2001, 3000),
        lost(data(SLD[0], AP, 0, 4000, 5000)),
        data(SLD[1], AP, 1, 4000, 5000),
        lost(rts(STR, AP, 0, 6000)),
        lost(rts(SLD[0], AP, 0, 6000)),
    ])
    .figures();
    assert_near(of_device(&run, SLD[0]).collision_rate, 2.0 / 3.0);
    assert_near(of_device(&run, STR).collision_rate, 1.0 / 2.0);
    assert_near(run.links[1].figures.collision_rate, 0.0);
    assert_eq!(of_device(&run, MLD).collision_rate, None);
}

#[test]
fn padding_access_delay_and_events_are_counted_where_they_happen() {
    let with = |padding_ns, access_delay_ns, ppdu| Ppdu {
        padding_ns,
        access_delay_ns,
        ..ppdu
    };
    let run = Script::new(&[
        with(0, 1_000_000, data(MLD, AP, 0, 2000, 3000)),
        with(300_000, 2_000_000, data(MLD, AP, 1, 2000, 3000)),
        continued(data(MLD, AP, 0, 3076, 4076)),
    ])
    .event(MLD, 0, 1500, EventKind::Hold)
    .event(MLD, 0, 1600, EventKind::Redraw)
    .event(MLD, 0, 1900, EventKind::Hold)
    .event(MLD, 1, 2000, EventKind::SyncStart)
    .event(AP, 1, 2500, EventKind::Redraw)
    .figures();
    let station = of_device(&run, MLD);
    assert_near(station.padding_overhead, 0.1);
    assert_near(run.links[1].figures.padding_overhead, 0.3);
    assert_near(station.access_delay_ms, 1.5);
    assert_eq!(
        (station.holds, station.redraws, station.sync_starts),
        (2, 1, 1)
    );
    assert_eq!((run.total.redraws, run.links[1].figures.holds), (2, 0));
}

#[test]
fn delay_and_loss_come_from_the_packets() {
    let flow = Flow {
        sender: MLD,
        receiver: AP,
        category: AccessCategory::Vi,
    };
    let script = Script::new(&[]);
    let folder = script.write_with(&script.info(), |writer| {
        writer.offered(flow, 260);
        writer.dropped(flow, 50);
        for delay_ms in 1..=100 {
            writer.delivered(flow, u8::from(delay_ms > 20), delay_ms * 1_000_000, 2);
        }
    });
    let run = analyze_run(folder.path()).unwrap();
    let delay = run.total.delay.unwrap();
    assert_near(delay.mean_ms, 50.5);
    assert_eq!(
        [delay.median_ms, delay.p95_ms, delay.p99_ms],
        [50.0, 95.0, 99.0]
    );
    assert_near(run.links[0].figures.delay.unwrap().mean_ms, 10.5);
    assert_near(of_device(&run, MLD).packet_loss, 0.2);
    assert_eq!(of_device(&run, AP).delay, None);
    assert_eq!(run.links[0].figures.packet_loss, None);
    let counted = &run.flows[0];
    assert_eq!(
        (counted.flow, counted.offered, counted.delivered),
        (flow, 260, 200)
    );
    assert_eq!(counted.delay, Some(delay));
}
