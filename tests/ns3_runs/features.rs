//! Each setting of a scenario has its effect on the air.

use std::collections::BTreeSet;

use nstr_core::airtime::{DataRate, Format, LinkTiming};
use nstr_core::scenario::AccessCategory;
use nstr_core::trace::{Access, Device, Frame, Ppdu};

use crate::run::{Run, assert_within};

fn duration_ns(ppdu: &Ppdu) -> u64 {
    ppdu.end_ns - ppdu.start_ns
}

fn is_legacy(ppdu: &Ppdu) -> bool {
    matches!(ppdu.sender, Device::Sld(_)) || matches!(ppdu.receiver, Device::Sld(_))
}

#[test]
fn unequal_links_send_at_their_own_rates() {
    let run = Run::of(
        "--mld 1 --str-mld 1 --payload 701 --ampdu 24 --duration 0.15 --policy pifs \
         --set links.0.band=2.4 --set links.0.width=40 --set links.0.mcs=2 --set links.0.gi=3200 \
         --set links.0.sld=1 --set links.1.width=160 --set links.1.mcs=11 --set links.1.streams=2",
    );
    let scenario = run.figures.info.scenario.as_ref().unwrap();
    let format = |ppdu| {
        if is_legacy(ppdu) {
            Format::He
        } else {
            Format::Eht
        }
    };
    let mut senders = BTreeSet::new();
    for ppdu in run.frames(Frame::Data) {
        let rate = DataRate::new(format(ppdu), &scenario.links[usize::from(ppdu.link)]).unwrap();
        assert_eq!(
            duration_ns(ppdu) - ppdu.padding_ns,
            rate.ampdu_ns(ppdu.mpdus, 701),
            "{ppdu:?}"
        );
        assert!(ppdu.mpdus <= 24, "{ppdu:?}");
        if let Device::Sld(number) = ppdu.sender {
            senders.insert((number, ppdu.link));
        }
    }
    assert_eq!(Vec::from_iter(senders), [(0, 0), (1, 1), (2, 1)]);
    assert!(run.figures.total.padding_overhead.unwrap() > 0.0);

    let timing = |ppdu: &Ppdu| LinkTiming::new(&scenario.links[usize::from(ppdu.link)]);
    for ppdu in run.frames(Frame::BlockAck) {
        assert_eq!(
            duration_ns(ppdu),
            timing(ppdu).block_ack_ns(format(ppdu), 256),
            "{ppdu:?}"
        );
    }
    for ppdu in run.frames(Frame::Beacon) {
        assert_within(duration_ns(ppdu) as f64, timing(ppdu).beacon_ns as f64, 0.1);
    }
}

#[test]
fn a_lone_station_waits_aifs_and_its_links_own_backoff() {
    let run = Run::of(
        "--mld 0 --sld 1 --direction ul --ampdu 2 --duration 0.05 --band 5 \
         --set links.0.cw_min=3 --set links.1.cw_min=31",
    );
    for (link, window) in [(0, 3), (1, 31)] {
        let slots: BTreeSet<_> = (run.ppdus.iter().filter(|ppdu| ppdu.link == link))
            .collect::<Vec<_>>()
            .windows(3)
            .filter(|run| run.iter().all(|ppdu| ppdu.frame != Frame::Beacon))
            .filter(|run| run[2].frame == Frame::Data)
            .map(|run| (run[2].access_delay_ns - 43_000) as f64 / 9_000.0)
            .inspect(|slots| assert_eq!(slots.fract(), 0.0))
            .map(|slots| slots as u32)
            .collect();
        assert_eq!((slots.first(), slots.last()), (Some(&0), Some(&window)));
    }
}

#[test]
fn only_the_chosen_direction_has_flows() {
    for (direction, from_ap) in [("ul", false), ("dl", true)] {
        let run = Run::of(&format!(
            "--mld 1 --sld 0 --ampdu 16 --duration 0.02 --direction {direction}"
        ));
        for ppdu in run.frames(Frame::Data) {
            assert_eq!(ppdu.sender == Device::Ap(0), from_ap);
        }
    }
}

#[test]
fn a_saturated_ap_serves_its_stations_in_turn() {
    let run = Run::of(
        "--mld 0 --set links.0.sld=3 --set links.1.sld=0 --direction dl --ampdu 128 --duration 0.1",
    );
    let data = run.frames(Frame::Data);
    assert!(data.len() > 20 && data.iter().all(|ppdu| ppdu.mpdus == 128));
    for turn in data.windows(3) {
        assert_eq!(
            BTreeSet::from_iter(turn.iter().map(|ppdu| ppdu.receiver)).len(),
            3
        );
    }
}

#[test]
fn poisson_gaps_vary_and_constant_ones_do_not() {
    let spread = |traffic| {
        let run = Run::of(&format!(
            "--mld 0 --set links.0.sld=1 --set links.1.sld=0 --direction ul \
             --load 3 --traffic {traffic} --duration 2"
        ));
        assert_within(run.figures.total.throughput_mbps, 3.0, 0.15);
        let data = run.frames(Frame::Data);
        let gaps_ms = data
            .windows(2)
            .map(|pair| (pair[1].start_ns - pair[0].start_ns) as f64 / 1e6);
        let squares: f64 = gaps_ms.map(|gap_ms| (gap_ms / 4.0 - 1.0).powi(2)).sum();
        (squares / data.len() as f64).sqrt()
    };
    assert!(spread("constant") < 0.05);
    assert_within(spread("poisson"), 1.0, 0.2);
}

#[test]
fn an_overload_is_counted_as_loss() {
    let run =
        Run::of("--mld 0 --sld 1 --direction ul --mcs 0 --width 20 --load 160 --duration 0.5");
    for flow in &run.figures.flows {
        assert_within(flow.offered as f64, 160e6 * 0.5 / 12_000.0, 0.001);
        assert!(flow.dropped > 10 * flow.delivered, "{flow:?}");
        assert_within(
            (flow.delivered + flow.dropped) as f64,
            flow.offered as f64,
            0.001,
        );
    }
}

#[test]
fn voice_goes_before_background() {
    let run = Run::of("--mld 0 --sld 1 --direction ul --access-category bk+vo --duration 0.1");
    let delivered = |category| -> u64 {
        let flows = run.figures.flows.iter();
        flows
            .filter(|flow| flow.flow.category == category)
            .map(|flow| flow.delivered)
            .sum()
    };
    assert!(delivered(AccessCategory::Vo) > 5_000 + 10 * delivered(AccessCategory::Bk));

    let run = Run::of("--mld 1 --sld 0 --access-category be+bk+vi+vo --load 1 --duration 0.1");
    assert_eq!(
        run.figures
            .flows
            .iter()
            .filter(|flow| flow.delivered > 0)
            .count(),
        8
    );
}

#[test]
fn rts_opens_every_exchange() {
    let run = Run::of("--mld 0 --str-mld 1 --sld 1 --rts true --duration 0.1");
    assert!(
        run.frames(Frame::Rts)
            .iter()
            .all(|ppdu| ppdu.access == Access::Contention)
    );
    assert!(
        run.frames(Frame::Cts)
            .iter()
            .all(|ppdu| ppdu.access == Access::Response)
    );
    for ppdu in run.frames(Frame::Data) {
        assert!(
            ppdu.access == Access::Continuation && ppdu.access_delay_ns > 0,
            "{ppdu:?}"
        );
    }
}

#[test]
fn a_txop_holds_several_exchanges_and_keeps_to_its_limit() {
    let run =
        Run::of("--mld 0 --sld 1 --direction ul --ampdu 16 --txop-limit 2048 --duration 0.03");
    let mut opened_ns = [None; 2];
    let mut continuations = 0;
    for ppdu in run.frames(Frame::Data) {
        let opened_ns = &mut opened_ns[usize::from(ppdu.link)];
        if ppdu.access == Access::Contention {
            *opened_ns = Some(ppdu.start_ns);
        } else if let Some(opened_ns) = *opened_ns {
            assert!(ppdu.end_ns - opened_ns <= 2_048_000, "{ppdu:?}");
            continuations += 1;
        }
    }
    assert!(continuations > 50);
}

#[test]
fn a_block_ack_request_follows_a_collision_only_on_request() {
    for asked in [true, false] {
        let run = Run::of(&format!(
            "--mld 0 --cw-min 3 --duration 0.1 --block-ack-request {asked}"
        ));
        assert!(run.figures.total.collision_rate.unwrap() > 0.0);
        assert_eq!(run.has(Frame::BlockAckRequest), asked);
    }
}

#[test]
fn an_emlsr_station_is_woken_and_uses_one_link_at_a_time() {
    for (direction, opening) in [("dl", Frame::Trigger), ("ul", Frame::Rts)] {
        let run = Run::of(&format!(
            "--mld 0 --emlsr-mld 1 --sld 0 --width 20 --duration 0.1 --direction {direction}"
        ));
        assert!(run.has(opening));
        let data = run.frames(Frame::Data);
        assert_eq!(
            BTreeSet::from_iter(data.iter().map(|ppdu| ppdu.link)).len(),
            2
        );
        assert!(
            data.windows(2)
                .all(|pair| pair[0].end_ns < pair[1].start_ns)
        );
    }
}

#[test]
fn a_group_runs_its_own_policy_with_its_own_parameters() {
    let run = Run::of(
        "--mld 2 --sld 0 --direction ul --ampdu 16 --duration 0.1 --policy async \
         --set groups.0.count=1 --set groups.0.policy=single-link --set groups.0.params.link=1",
    );
    let used = BTreeSet::from_iter(
        run.frames(Frame::Data)
            .iter()
            .map(|ppdu| (ppdu.sender, ppdu.link)),
    );
    assert_eq!(
        Vec::from_iter(used),
        [
            (Device::Mld(0), 1),
            (Device::Mld(1), 0),
            (Device::Mld(1), 1)
        ]
    );
}

#[test]
fn the_ap_runs_its_own_policy() {
    let run = Run::of(
        "--mld 1 --sld 0 --direction dl --ampdu 16 --duration 0.02 \
         --ap-policy single-link --set ap_params.link=1",
    );
    assert!(run.frames(Frame::Data).iter().all(|ppdu| ppdu.link == 1));
}

#[test]
fn the_limits_reach_the_stations() {
    let run = |limits| {
        Run::of(&format!(
            "--mld 1 --sld 1 --direction ul --ampdu 16 --duration 0.05 --policy async {limits}"
        ))
    };
    let default = run("");
    assert!(default.figures.total.sync_losses > 0 && default.has(Frame::Rts));
    assert!(!run("--sync-rts false").has(Frame::Rts));
    for limits in [
        "--interference false",
        "--sync-delay 0",
        "--sync-threshold 6000",
    ] {
        assert_eq!(run(limits).figures.total.sync_losses, 0, "{limits}");
    }
}
