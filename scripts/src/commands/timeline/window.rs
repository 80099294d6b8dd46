//! Which part of a run a timeline shows.

use anyhow::Result;
use clap::ValueEnum;
use nstr_core::trace::{Event, EventKind, Ppdu, TraceSink, Window};

use crate::analysis::analyze_trace;
use crate::error::bad_input;
use crate::keys::parse_seconds;
use crate::trace::RunTrace;

/// The flags that choose the window.
#[derive(Clone, Debug, clap::Args)]
pub(super) struct WindowChoice {
    /// Where to start, in simulated time as the trace gives it [default: the end of warm-up]
    #[arg(long, value_name = "TIME", value_parser = nanoseconds, allow_hyphen_values = true)]
    from: Option<u64>,
    /// Start just before the first such thing in the run
    #[arg(
        long,
        value_name = "WHAT",
        value_enum,
        ignore_case = true,
        conflicts_with = "from"
    )]
    at: Option<Landmark>,
    /// How much to draw; a bare number is in seconds
    #[arg(long, value_name = "TIME", default_value = "20ms", value_parser = length_ns, allow_hyphen_values = true)]
    length: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Landmark {
    SyncStart,
    Hold,
    Padding,
    Violation,
}

fn nanoseconds(text: &str) -> Result<u64, String> {
    match parse_seconds(text)? {
        seconds if seconds < 0.0 => Err("a time cannot be negative".to_owned()),
        seconds => Ok((seconds * 1e9).round() as u64),
    }
}

fn length_ns(text: &str) -> Result<u64, String> {
    match nanoseconds(text)? {
        0..1_000 => Err("the length must be at least 1us".to_owned()),
        length_ns => Ok(length_ns),
    }
}

impl WindowChoice {
    /// The chosen window, cut off where the trace ends.
    pub fn in_trace(&self, trace: &RunTrace) -> Result<Window> {
        let measured = trace.info().window;
        let start_ns = match self.at {
            Some(landmark) => {
                let lead_in_ns = landmark.first_ns(trace)?.saturating_sub(self.length / 5);
                (lead_in_ns / 1_000 * 1_000).max(measured.start_ns)
            }
            None => self.from.unwrap_or(measured.start_ns),
        };
        if !(measured.start_ns..measured.end_ns).contains(&start_ns) {
            let [start, first, last] =
                [start_ns, measured.start_ns, measured.end_ns].map(|ns| ns as f64 / 1e9);
            return Err(bad_input(format!(
                "the window would start at {start} s, but the trace runs from {first} s to {last} s"
            )));
        }
        let end_ns = start_ns.saturating_add(self.length).min(measured.end_ns);
        Ok(Window { start_ns, end_ns })
    }
}

impl Landmark {
    fn first_ns(self, trace: &RunTrace) -> Result<u64> {
        let found_ns = if self == Landmark::Violation {
            let findings = analyze_trace(trace)?.audit.findings;
            findings
                .iter()
                .find(|finding| finding.avoidable)
                .map(|finding| finding.time_ns)
        } else {
            let mut search = Search {
                wanted: self,
                found_ns: None,
            };
            trace.replay(&mut search)?;
            search.found_ns
        };
        let name = self.to_possible_value().expect("no landmark is hidden");
        found_ns.ok_or_else(|| bad_input(format!("--at: this run has no {}", name.get_name())))
    }
}

struct Search {
    wanted: Landmark,
    found_ns: Option<u64>,
}

impl TraceSink for Search {
    fn ppdu(&mut self, ppdu: &Ppdu) {
        if self.wanted == Landmark::Padding && ppdu.padding_ns > 0 {
            self.found_ns
                .get_or_insert(ppdu.end_ns.saturating_sub(ppdu.padding_ns));
        }
    }

    fn event(&mut self, event: &Event) {
        if let (Landmark::SyncStart, EventKind::SyncStart) | (Landmark::Hold, EventKind::Hold) =
            (self.wanted, event.kind)
        {
            self.found_ns.get_or_insert(event.time_ns);
        }
    }
}
