//! A network's figures agree with those of ns-3's own sinks in `stock-network.cc`.

use std::path::Path;
use std::process::Command;

use crate::run::{Run, assert_within};
use crate::streams::Stream;
use crate::support::stock::compile_stock_program;
use crate::support::succeeds;

const SATURATED: [&str; 2] = [r#"direction = "ul""#; 2];
const MIXED: [&str; 2] = [
    r#"direction = "dl", traffic = "tcp""#,
    r#"direction = "ul", load = 2"#,
];

/// The west and the east Mbit/s, and the east delay in ms.
type Figures = [f64; 3];

#[derive(Clone, Copy, Debug)]
struct Case {
    distance_m: u32,
    rts: bool,
    tcp: bool,
    duration_s: u32,
}

impl Case {
    fn ours(self, seed: u32) -> Figures {
        let Case {
            distance_m,
            rts,
            tcp,
            duration_s,
        } = self;
        let [west, east] = if tcp { MIXED } else { SATURATED };
        let network = format!(
            r#"channel = "log-distance"
            stations = [
                {{ name = "west", kind = "str", position = [-{distance_m}, 0], flows = [{{ name = "f", {west} }}] }},
                {{ name = "east", kind = "str", position = [{distance_m}, 0], flows = [{{ name = "f", {east} }}] }},
            ]"#
        );
        let flags = format!(
            "--mcs 2 --width 20 --rts {rts} --warm-up 0.5 --duration {duration_s} --seed {seed}"
        );
        let run = Run::of_network(&network, &flags);
        assert_eq!(run.figures.audit.violations, 0);
        let [west, east]: [Stream; 2] = run.streams().try_into().unwrap();
        [west.mbps, east.mbps, east.delay_ms]
    }

    fn stock(self, program: &Path, seed: u32) -> Figures {
        let printed = succeeds(Command::new(program).args([
            format!("--distance={}", self.distance_m),
            format!("--rts={}", self.rts),
            format!("--tcp={}", self.tcp),
            format!("--duration={}", self.duration_s),
            format!("--RngRun={seed}"),
        ]));
        let numbers = printed.split_whitespace().map(|word| word.parse().unwrap());
        numbers.collect::<Vec<f64>>().try_into().unwrap()
    }

    /// Ours and the stock program's, as means of `seeds` runs.
    fn both(self, program: &Path, seeds: u32) -> [Figures; 2] {
        let mean = |of: &dyn Fn(u32) -> Figures| {
            let runs: Vec<Figures> = (1..=seeds).map(of).collect();
            println!("{self:?}: {runs:.2?}");
            [0, 1, 2].map(|at| runs.iter().map(|run| run[at]).sum::<f64>() / f64::from(seeds))
        };
        [
            mean(&|seed| self.ours(seed)),
            mean(&|seed| self.stock(program, seed)),
        ]
    }
}

/// The shares by which the sum of two uploads, and the rest, may differ.
fn compare(duration_s: u32, seeds: u32, tolerances: [f64; 2]) {
    let folder = tempfile::tempdir().unwrap();
    let program = compile_stock_program("tests/ns3_runs/stock-network.cc", "-O0", folder.path());
    let both = |distance_m, rts, tcp| {
        Case {
            distance_m,
            rts,
            tcp,
            duration_s,
        }
        .both(&program, seeds)
    };
    let uploads = |distance_m, rts| both(distance_m, rts, false).map(|[west, east, _]| west + east);
    let (near, hidden, protected) = (uploads(10, false), uploads(35, false), uploads(35, true));
    assert_within(near[0], near[1], tolerances[0]);
    assert_within(protected[0], protected[1], tolerances[0]);
    assert_within(hidden[0], hidden[1], tolerances[1]);
    assert!(hidden[0] < near[0] / 2.0 && protected[0] > 2.0 * hidden[0]);

    let [ours, stock] = both(35, true, true);
    assert_within(ours[0], stock[0], tolerances[0]);
    assert_within(ours[1], stock[1], tolerances[0]);
    assert_within(ours[2], stock[2], tolerances[1]);
}

#[test]
fn hidden_stations_tcp_and_delay_agree_with_stock_ns3() {
    compare(2, 1, [0.05, 0.25]);
}

#[test]
#[ignore = "takes minutes; docs/ns3-scenario.md has its figures"]
fn they_agree_closely_in_longer_runs() {
    compare(5, 4, [0.02, 0.1]);
}
