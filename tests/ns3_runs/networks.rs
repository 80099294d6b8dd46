//! Several BSSs, three links, and streams that share a queue.

use std::collections::BTreeSet;
use std::fs;

use nstr_core::airtime::{DataRate, Format, ampdu_bytes};
use nstr_core::network::Network;
use nstr_core::trace::{Device, Frame};
use nstr_core::traffic::Arrivals;

use crate::run::{Run, assert_within};
use crate::support::{nstr, repository, rows};

fn network_of(run: &Run) -> Network {
    run.figures.info.spec().unwrap().lower().unwrap()
}

fn keeps_the_rules_under_every_conforming_policy(example: &str) {
    let text = fs::read_to_string(repository().join(format!("scenarios/{example}.toml"))).unwrap();
    let policies = rows(&mut nstr("policy list"));
    let conforming = policies
        .iter()
        .filter(|row| row["keeps_to_standard"] == true);
    let names: Vec<&str> = conforming
        .filter_map(|row| row["policy"].as_str())
        .collect();
    assert!(names.contains(&"wait"), "{policies:?}");
    for name in names {
        let run = Run::of_network(
            &text,
            &format!("--policy {name} --warm-up 0.1 --duration 0.2"),
        );
        let audit = &run.figures.audit;
        assert_eq!(audit.violations, 0, "{name}: {:?}", audit.findings);
        assert!(audit.openings_checked > 50, "{name}");
        assert!(run.figures.total.throughput_mbps > 1.0, "{name}");
    }
}

#[test]
fn xr_keeps_the_rules() {
    keeps_the_rules_under_every_conforming_policy("xr");
}

#[test]
fn flats_keeps_the_rules() {
    keeps_the_rules_under_every_conforming_policy("flats");
}

#[test]
fn hidden_keeps_the_rules() {
    keeps_the_rules_under_every_conforming_policy("hidden");
}

#[test]
fn tri_band_keeps_the_rules() {
    keeps_the_rules_under_every_conforming_policy("tri-band");
}

/// All in one band, where ns-3 by itself would retune a station to its AP's first links.
const SUBSETS: &str = r#"
    link_count = 3
    band = 5
    width = 20
    bss = [{ name = "all" }, { name = "outer", links = [0, 2] }, { name = "last", links = [2] }]
    stations = [
        { name = "upper", links = [1, 2] },
        { name = "three", pair = [0, 2], mcs = 3, streams = 2 },
        { name = "both", bss = "outer" },
        { name = "one", bss = "outer", kind = "legacy", links = [2], mcs = 1 },
        { name = "lone", bss = "last", kind = "legacy" },
    ]"#;

#[test]
fn every_table_and_capture_numbers_the_links_as_the_network_does() {
    let run = Run::of_network(
        SUBSETS,
        "--load 1 --warm-up 0 --duration 0.3 --policy async --pcap",
    );
    let planned: BTreeSet<(Device, u8)> = (network_of(&run).devices().iter())
        .flat_map(|device| device.links.iter().map(|link| (device.name, link.id)))
        .collect();
    let sent = run.ppdus.iter().map(|ppdu| (ppdu.sender, ppdu.link));
    assert_eq!(sent.collect::<BTreeSet<_>>(), planned);
    assert_eq!(run.figures.audit.violations, 0);

    let named: BTreeSet<String> = planned
        .iter()
        .map(|(it, link)| format!("{link},{it}"))
        .collect();
    for table in ["events.csv", "radios.csv"] {
        let text = fs::read_to_string(run.folder.join(table)).unwrap();
        assert!(text.contains(",2,mld2,"), "{table}");
        for row in text.lines().skip(1) {
            let cells: Vec<&str> = row.split(',').collect();
            assert!(named.contains(&cells[1..3].join(",")), "{table}: {row}");
        }
    }
    let files = fs::read_dir(&run.folder).unwrap();
    let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let captures: BTreeSet<String> = names.filter(|name| name.ends_with(".pcap")).collect();
    let expected = ["0-0", "0-1", "0-2", "1-0", "1-2", "2-2"].map(|it| format!("ap{it}.pcap"));
    assert_eq!(captures, expected.into());
}

#[test]
fn each_station_has_its_own_rate_in_both_directions() {
    let run = Run::of_network(
        SUBSETS,
        "--ampdu 4 --warm-up 0 --duration 0.3 --policy async",
    );
    let network = network_of(&run);
    for stream in &network.streams {
        let (station, flow) = (&network.stations[stream.station], network.flow_of(stream));
        let format = if station.links.len() > 1 {
            Format::Eht
        } else {
            Format::He
        };
        let mut data = run.frames(Frame::Data);
        data.retain(|it| (it.sender, it.receiver, it.mpdus) == (flow.sender, flow.receiver, 4));
        assert!(!data.is_empty(), "{flow:?}");
        for ppdu in data {
            let rate = DataRate::new(format, &network.link_of(station, ppdu.link)).unwrap();
            let plain_ns = ppdu.end_ns - ppdu.start_ns - ppdu.padding_ns;
            assert_eq!(plain_ns, rate.ppdu_ns(ampdu_bytes(4, 1500)), "{ppdu:?}");
        }
    }
}

#[test]
fn streams_in_one_queue_offer_their_own_arrivals_and_overflow_alone() {
    let text = r#"
        [[stations]]
        name = "phone"
        kind = "legacy"
        flows = [
            { name = "video", traffic = "xr-video", load = 5 },
            { name = "flood", traffic = "poisson", load = 150 },
            { name = "backup", traffic = "saturated", payload = 700 },
        ]"#;
    let run = Run::of_network(
        text,
        "--direction dl --width 20 --warm-up 0.4 --duration 0.5 --seed 4",
    );
    let (network, streams) = (network_of(&run), run.streams());
    for (stream, measured) in network.streams.iter().zip(&streams).take(2) {
        let mut arrivals = Arrivals::new(stream, 4).unwrap().unwrap();
        let bursts = std::iter::repeat_with(|| arrivals.next_burst().unwrap())
            .skip_while(|burst| burst.time_ns < 400_000_000)
            .take_while(|burst| burst.time_ns < 900_000_000);
        let offered = bursts.fold((0, 0), |(packets, bytes), burst| {
            (
                packets + u64::from(burst.packets),
                bytes + burst.bytes(1500),
            )
        });
        assert_eq!((measured.offered, measured.offered_bytes), offered);
    }
    let has_drops: Vec<bool> = streams.iter().map(|stream| stream.dropped > 0).collect();
    assert_eq!(has_drops, [false, true, false]);

    // Together they are the flow, whose figures come from the air and not from the streams' tags.
    let flow = &run.figures.flows[0];
    let sum = |of: fn(&crate::streams::Stream) -> f64| streams.iter().map(of).sum::<f64>();
    assert_eq!(sum(|it| it.offered as f64), flow.offered as f64);
    assert_eq!(sum(|it| it.dropped as f64), flow.dropped as f64);
    assert_eq!(sum(|it| it.delivered as f64), flow.delivered as f64);
    assert_within(sum(|it| it.mbps), run.figures.total.throughput_mbps, 1e-9);
    let delay_ms = sum(|it| it.delay_ms * it.delivered as f64) / flow.delivered as f64;
    assert_within(delay_ms, flow.delay.unwrap().mean_ms, 1e-6);
}

#[test]
fn tcp_fills_the_links_and_counts_its_payload_only() {
    let mbps = |traffic| {
        let flows =
            format!(r#"[{{ name = "file", traffic = "{traffic}", access_category = "vi" }}]"#);
        let text = format!(r#"stations = [{{ name = "laptop", kind = "str", flows = {flows} }}]"#);
        let run = Run::of_network(
            &text,
            "--direction ul --width 20 --warm-up 0.2 --duration 0.3",
        );
        run.streams()[0].mbps
    };
    // Its acknowledgments take airtime too.
    let share = mbps("tcp") / mbps("saturated");
    assert!((0.7..1448.0 / 1500.0).contains(&share), "{share}");
}

#[test]
fn a_busy_one_link_ap_sends_beacons_on_40_mhz_at_2_4_ghz() {
    let network = r#"stations = [{ name = "old", kind = "legacy", count = 3 }]"#;
    for phy in ["yans", "spectrum"] {
        let flags =
            format!("--link-count 1 --band 2.4 --width 40 --phy {phy} --warm-up 0 --duration 0.55");
        let run = Run::of_network(network, &flags);
        assert!(run.frames(Frame::Beacon).len() >= 5, "{phy}");
        assert_eq!(run.figures.audit.violations, 0, "{phy}");
    }
}
