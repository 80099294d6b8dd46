//! `nstr timeline`.

use std::fs;
use std::path::Path;

use nstr_core::scenario::Scenario;
use nstr_core::trace::{
    Access, Device, Engine, Event, EventKind, Frame, Ppdu, RunInfo, RunWriter, TraceSink, Window,
};
use tempfile::TempDir;

use crate::samples::{kept, parse, read, texts};
use crate::support::{fails, nstr, succeeds};

/// Scripted times are in µs after this one.
const START_NS: u64 = 1_000_000_000;

fn at(time_us: u64) -> u64 {
    START_NS + 1_000 * time_us
}

fn uplink(link: u8, start_us: u64, end_us: u64) -> Ppdu {
    Ppdu {
        start_ns: at(start_us),
        end_ns: at(end_us),
        link,
        sender: Device::Mld(0),
        receiver: Device::Ap(0),
        frame: Frame::Data,
        mpdus: 4,
        delivered_bytes: 6_000,
        received_mpdus: 4,
        padding_ns: 0,
        wants_response: true,
        access: Access::Contention,
        counter: 0,
        access_delay_ns: 0,
    }
}

/// A hold, a padded synchronous start, a redraw, and a lone PPDU whose counter had not expired.
fn scripted_run() -> TempDir {
    let folder = TempDir::new().unwrap();
    let mut writer = RunWriter::create(folder.path()).unwrap();
    for (time_us, link, kind) in [
        (50, 0, EventKind::Hold),
        (100, 0, EventKind::HoldEnd),
        (100, 1, EventKind::SyncStart),
        (500, 1, EventKind::Redraw),
        (800, 1, EventKind::SyncLost),
    ] {
        let (time_ns, device) = (at(time_us), Device::Mld(0));
        writer.event(&Event {
            time_ns,
            link,
            device,
            kind,
        });
    }
    writer.ppdu(&uplink(0, 100, 400));
    writer.ppdu(&Ppdu {
        padding_ns: 80_000,
        ..uplink(1, 100, 400)
    });
    writer.ppdu(&Ppdu {
        counter: 3,
        ..uplink(0, 600, 800)
    });
    let window = Window {
        start_ns: at(0),
        end_ns: at(1_000),
    };
    writer
        .finish(&RunInfo::for_scenario(
            Engine::Fast,
            &Scenario::default(),
            1,
            window,
        ))
        .unwrap();
    folder
}

fn timeline(run: &Path, flags: &str) -> String {
    succeeds(nstr(&format!("timeline {flags}")).arg(run))
}

/// The left and right end of each bar of `class`, in µs on the picture's own axis.
fn bars_us(svg: &str, class: &str) -> Vec<[f64; 2]> {
    let document = parse(svg);
    let value = |node: roxmltree::Node, name| node.attribute(name).unwrap().parse::<f64>().unwrap();
    let tick = |label| {
        let mut labels = document
            .descendants()
            .filter(|node| node.has_tag_name("text"));
        value(labels.find(|node| node.text() == Some(label)).unwrap(), "x")
    };
    let time_us = |x: f64| (100.0 * (x - tick("0")) / (tick("100") - tick("0"))).round();
    let marks = document
        .descendants()
        .filter(|node| node.attribute("class") == Some(class));
    let bars = marks.map(|mark| mark.first_element_child().unwrap());
    bars.map(|bar| [value(bar, "x"), value(bar, "x") + value(bar, "width")].map(time_us))
        .collect()
}

#[test]
fn every_kind_of_mark_stands_at_its_time() {
    let svg = timeline(scripted_run().path(), "");
    assert_eq!(
        bars_us(&svg, "data"),
        [[100.0, 400.0], [600.0, 800.0], [100.0, 400.0]]
    );
    assert_eq!(bars_us(&svg, "padding"), [[320.0, 400.0]]);
    assert_eq!(bars_us(&svg, "hold"), [[50.0, 100.0]]);
    assert_eq!(bars_us(&svg, "deaf"), [[600.0, 800.0]]);
    let tooltips = texts(&parse(&svg), "title");
    for words in [
        "Redraw at 1000500000 ns",
        "Synchronous start at 1000100000 ns",
        "Medium sync lost: 200 µs from 1000800000 ns",
        "mld0 broke unexpired_counter on link 0 at 1.000600000 s",
    ] {
        assert!(
            tooltips.iter().any(|text| text == words),
            "{words} in {tooltips:?}"
        );
    }
}

#[test]
fn a_window_cuts_what_began_before_it_and_keeps_only_the_chosen_devices() {
    let run = scripted_run();
    let svg = timeline(run.path(), "--from 1.00007s --length 200us --device MLD0");
    assert_eq!(bars_us(&svg, "hold"), [[0.0, 30.0]]);
    assert_eq!(bars_us(&svg, "data"), [[30.0, 200.0]; 2]);
    assert!(bars_us(&svg, "padding").is_empty() && !svg.contains("Violation"));
    assert_eq!(svg.matches(">link ").count(), 2);

    let svg = timeline(run.path(), "--at violation --length 500us");
    assert_eq!(bars_us(&svg, "data"), [[100.0, 300.0]]);
}

#[test]
fn a_simulated_run_is_found_below_its_output_folder() {
    let folder = TempDir::new().unwrap();
    let simulate = |runs| {
        let flags = "--engine fast --sld 0 --direction ul --duration 50ms";
        succeeds(nstr(&format!("simulate {flags} --runs {runs} --out")).arg(folder.path()));
    };
    simulate(1);
    let svg = timeline(folder.path(), "--at sync-start");
    assert!(svg.contains("class=\"sync-start\"") && !svg.contains("class=\"violation\""));
    let message = fails(nstr("timeline --at violation").arg(folder.path()), 2);
    assert!(message.contains("has no violation"), "{message}");
    simulate(2);
    let message = fails(nstr("timeline").arg(folder.path()), 2);
    assert!(
        message.contains("holds 2 runs") && message.contains("seed-1"),
        "{message}"
    );
}

#[test]
fn a_window_or_device_that_is_not_there_is_refused() {
    let run = scripted_run();
    for (flags, reason) in [
        ("--from 5ms", "runs from 1 s to 1.001 s"),
        ("--from -1", "negative"),
        ("--length 0", "at least 1us"),
        ("--device mld9", "it has ap, mld0, mld1, sld0"),
    ] {
        let message = fails(nstr(&format!("timeline {flags}")).arg(run.path()), 2);
        assert!(message.contains(reason), "{message}");
    }
}

#[test]
fn only_an_unedited_timeline_is_replaced() {
    let (run, out) = (scripted_run(), TempDir::new().unwrap());
    let command = |flags: &str| {
        let mut command = nstr(&format!("timeline --out t.svg {flags}"));
        command.arg(run.path()).current_dir(&out);
        command
    };
    succeeds(&mut command(""));
    succeeds(&mut command("--device ap"));
    let ours = read(out.path(), "t.svg");
    assert_eq!(ours.matches(">link ").count(), 2);
    let edited = ours.replace(">ap<", ">AP<");
    fs::write(out.path().join("t.svg"), &edited).unwrap();
    fails(&mut command(""), 2);
    assert_eq!(read(out.path(), "t.svg"), edited);
}

#[test]
fn a_group_can_be_drawn_by_its_name() {
    let folder = kept("simulate scenarios/xr.toml --duration 0.05 --runs 1");
    let svg = succeeds(nstr("timeline --device headset").arg(folder.path()));
    for (part, is_there) in [
        (">mld1<", true),
        (">str0<", false),
        ("laptop is str0", true),
    ] {
        assert_eq!(svg.replace('\n', "").contains(part), is_there, "{part}");
    }
}
