//! A network's figures agree with those of ns-3's own sinks in `stock-network.cc`.

use std::path::Path;
use std::process::Command;

use crate::run::{Run, assert_within};
use crate::support::stock::compile_stock_program;
use crate::support::succeeds;

const SATURATED: [&str; 2] = [r#"direction = "ul""#; 2];
const MIXED: [&str; 2] = [
    r#"direction = "dl", traffic = "tcp""#,
    r#"direction = "ul", load = 2"#,
];

/// The west and the east Mbit/s, and the east delay in ms.
type Figures = [f64; 3];

fn ours(distance_m: u32, rts: bool, tcp: bool) -> Figures {
    let [west, east] = if tcp { MIXED } else { SATURATED };
    let network = format!(
        r#"channel = "log-distance"
        stations = [
            {{ name = "west", kind = "str", position = [-{distance_m}, 0], flows = [{{ name = "f", {west} }}] }},
            {{ name = "east", kind = "str", position = [{distance_m}, 0], flows = [{{ name = "f", {east} }}] }},
        ]"#
    );
    let flags = format!("--mcs 2 --width 20 --rts {rts} --warm-up 0.5 --duration 2");
    let run = Run::of_network(&network, &flags);
    assert_eq!(run.figures.audit.violations, 0);
    let streams = run.streams();
    [streams[0].mbps, streams[1].mbps, streams[1].delay_ms]
}

fn stock(program: &Path, distance_m: u32, rts: bool, tcp: bool) -> Figures {
    let flags = format!("--distance={distance_m} --rts={rts} --tcp={tcp}");
    let printed = succeeds(Command::new(program).args(flags.split(' ')));
    let numbers = printed.split_whitespace().map(|word| word.parse().unwrap());
    numbers.collect::<Vec<f64>>().try_into().unwrap()
}

#[test]
fn hidden_stations_tcp_and_delay_agree_with_stock_ns3() {
    let folder = tempfile::tempdir().unwrap();
    let program = compile_stock_program("tests/ns3_runs/stock-network.cc", "-O0", folder.path());
    let both = |distance_m, rts, tcp| {
        let figures = [
            ours(distance_m, rts, tcp),
            stock(&program, distance_m, rts, tcp),
        ];
        println!("{distance_m} m, RTS {rts}, TCP {tcp}: {figures:.2?}");
        figures
    };
    // Which of two hidden stations has the upper hand changes only over seconds.
    let uploads = |distance_m, rts| both(distance_m, rts, false).map(|[west, east, _]| west + east);
    let (near, hidden, protected) = (uploads(10, false), uploads(35, false), uploads(35, true));
    // The two draw their backoffs apart, and the second margin is for what rests on few events.
    let (tight, loose) = (0.05, 0.25);
    assert_within(near[0], near[1], tight);
    assert_within(protected[0], protected[1], tight);
    assert_within(hidden[0], hidden[1], loose);
    assert!(hidden[0] < near[0] / 2.0 && protected[0] > 2.0 * hidden[0]);

    // Not hidden, since a hidden station's mean delay varies severalfold from seed to seed.
    let [ours, stock] = both(10, false, true);
    assert_within(ours[0], stock[0], tight);
    assert_within(ours[1], stock[1], tight);
    assert_within(ours[2], stock[2], loose);
}
