//! How fast a trace is written, parsed and analysed, and in how much memory.
//!
//!     cargo bench --bench trace_parser
//!
//! The traces are the fast engine's, and times are CPU times. Under Cargo the peak memory has a high
//! floor, so start the built program directly to see it.

#[path = "../cpu_time.rs"]
mod cpu_time;

use std::path::Path;

use anyhow::Result;
use nstr::analysis::analyze_run;
use nstr::report::{self, Format, Table};
use nstr::trace::RunTrace;
use nstr_core::fast;
use nstr_core::scenario::{PolicySpec, Scenario};
use nstr_core::trace::{Engine, Event, Ppdu, RunInfo, RunWriter, TraceSink};

const SEED: u64 = 1;

#[derive(Default)]
struct LineCount {
    ppdus: u64,
    events: u64,
}

impl TraceSink for LineCount {
    fn ppdu(&mut self, ppdu: &Ppdu) {
        std::hint::black_box(ppdu);
        self.ppdus += 1;
    }

    fn event(&mut self, event: &Event) {
        std::hint::black_box(event);
        self.events += 1;
    }
}

fn peak_mib() -> f64 {
    // SAFETY: `rusage` is plain data, and `getrusage` only writes to it.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &mut usage);
        usage
    };
    usage.ru_maxrss as f64 / 1024.0
}

fn cpu_seconds<T>(work: impl FnOnce() -> Result<T>) -> Result<f64> {
    let mut outcome = Ok(());
    let seconds = cpu_time::cpu_s(|| outcome = std::hint::black_box(work()).map(drop));
    outcome.map(|()| seconds)
}

fn write(scenario: &Scenario, folder: &Path) -> Result<()> {
    let mut writer = RunWriter::create(folder)?;
    let window = fast::simulate(scenario, SEED, &mut writer)?;
    Ok(writer.finish(&RunInfo::for_scenario(Engine::Fast, scenario, SEED, window))?)
}

/// The yardstick: the `csv` crate splitting the same lines into cells, and no more.
fn split_only(folder: &Path) -> Result<()> {
    for name in ["ppdus.csv", "events.csv"] {
        let mut reader = csv::Reader::from_path(folder.join(name))?;
        let mut record = csv::ByteRecord::new();
        while reader.read_byte_record(&mut record)? {}
    }
    Ok(())
}

fn main() -> Result<()> {
    let mut table = Table::with_keys([
        "PPDU share",
        "lines",
        "write ns/line",
        "parse Mlines/s",
        "analyse Mlines/s",
        "parse / csv split",
        "peak MiB",
    ]);
    // Without NSTR stations there are no events, whose lines are short.
    for (mld, str_mld, duration_s) in [(0, 5, 40.0), (0, 5, 400.0), (5, 0, 400.0)] {
        let scenario = Scenario {
            mld,
            str_mld,
            duration_s,
            ampdu: 4,
            policy: PolicySpec::named("async"),
            ..Scenario::default()
        };
        let folder = tempfile::tempdir()?;
        let folder = folder.path();
        let simulate_s =
            cpu_seconds(|| Ok(fast::simulate(&scenario, SEED, &mut LineCount::default())?))?;
        let write_s = cpu_seconds(|| write(&scenario, folder))? - simulate_s;
        let mut lines = LineCount::default();
        let parse_s = cpu_seconds(|| RunTrace::open(folder)?.replay(&mut lines))?;
        let analyse_s = cpu_seconds(|| analyze_run(folder))?;
        let split_s = cpu_seconds(|| split_only(folder))?;
        let all = (lines.ppdus + lines.events) as f64;
        table.push(vec![
            (lines.ppdus as f64 / all).into(),
            (lines.ppdus + lines.events).into(),
            (write_s * 1e9 / all).into(),
            (all / 1e6 / parse_s).into(),
            (all / 1e6 / analyse_s).into(),
            (parse_s / split_s).into(),
            peak_mib().into(),
        ]);
    }
    report::print(&table.render(Format::Markdown))
}
