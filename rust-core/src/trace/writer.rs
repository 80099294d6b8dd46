//! Writes a run folder.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

use super::delay_histogram::DelayHistogram;
use super::format::{DELAYS, EVENTS, FLOWS, PPDUS, RUN_FILE, TABLES};
use super::manifest::FORMAT_NAME;
use super::radios::{RADIOS, RadioFact};
use super::table_writer::TableWriter;
use super::{Event, Flow, Manifest, Ppdu, RunInfo, TraceError, TraceSink};

#[derive(Default)]
struct FlowCounters {
    offered: u64,
    delivered: u64,
    dropped: u64,
    delays_by_link: BTreeMap<u8, DelayHistogram>,
}

/// A [`TraceSink`] that writes a run folder, in memory that does not grow with the run's length.
/// The folder is not a run until [`finish`](RunWriter::finish) succeeds.
pub struct RunWriter {
    folder: PathBuf,
    ppdus: TableWriter,
    events: TableWriter,
    radios: TableWriter,
    flows: BTreeMap<Flow, FlowCounters>,
    delivered_bytes: u64,
}

impl RunWriter {
    /// Starts a run in `folder`, which is made if need be. An earlier run there is replaced, but
    /// somebody else's file under one of our names is an error.
    pub fn create(folder: impl AsRef<Path>) -> Result<RunWriter, TraceError> {
        let folder = folder.as_ref();
        fs::create_dir_all(folder).map_err(TraceError::io(folder))?;
        let run_file = folder.join(RUN_FILE);
        refuse_foreign_files(folder)?;
        if run_file.exists() {
            fs::remove_file(&run_file).map_err(TraceError::io(&run_file))?;
        }
        Ok(RunWriter {
            folder: folder.to_owned(),
            ppdus: TableWriter::create(folder, PPDUS)?,
            events: TableWriter::create(folder, EVENTS)?,
            radios: TableWriter::create(folder, RADIOS)?,
            flows: BTreeMap::new(),
            delivered_bytes: 0,
        })
    }

    /// Completes the tables and then writes `run.json`. Any write that failed on the way, as on a
    /// full disk, is reported here and leaves no `run.json`.
    pub fn finish(self, info: &RunInfo) -> Result<(), TraceError> {
        let mut flows = TableWriter::create(&self.folder, FLOWS)?;
        let mut delays = TableWriter::create(&self.folder, DELAYS)?;
        for (flow, counters) in &self.flows {
            begin_flow_row(&mut flows, flow)
                .number(counters.offered)
                .number(counters.delivered)
                .number(counters.dropped)
                .end_row();
            for (&link, histogram) in &counters.delays_by_link {
                for (delay_ns, packets) in histogram.bins() {
                    begin_flow_row(&mut delays, flow)
                        .number(link)
                        .number(delay_ns)
                        .number(packets)
                        .end_row();
                }
            }
        }
        let mut manifest = Manifest::new(info, self.delivered_bytes);
        for (table, writer) in [
            (PPDUS, self.ppdus),
            (EVENTS, self.events),
            (RADIOS, self.radios),
            (FLOWS, flows),
            (DELAYS, delays),
        ] {
            manifest.files.insert(table.file.into(), writer.finish()?);
        }
        manifest.write(&self.folder)
    }
}

fn begin_flow_row<'a>(table: &'a mut TableWriter, flow: &Flow) -> &'a mut TableWriter {
    table
        .device(flow.sender)
        .device(flow.receiver)
        .name(flow.category.trace_name())
}

/// Fails if a file in `folder` has one of our names, but is somebody else's.
pub(super) fn refuse_foreign_files(folder: &Path) -> Result<(), TraceError> {
    refuse_foreign(&folder.join(RUN_FILE), |start| start.contains(FORMAT_NAME))?;
    for table in TABLES.into_iter().chain([RADIOS]) {
        // A killed run may have left any part of the header.
        let header = table.columns.join(",");
        refuse_foreign(&folder.join(table.file), |start| {
            start.starts_with(&header) || header.starts_with(start)
        })?;
    }
    Ok(())
}

/// Fails if there is a file at `path` and `is_ours` does not know how it starts.
fn refuse_foreign(path: &Path, is_ours: impl Fn(&str) -> bool) -> Result<(), TraceError> {
    let mut start = Vec::new();
    match File::open(path).and_then(|file| file.take(256).read_to_end(&mut start)) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        Err(error) => Err(TraceError::io(path)(error)),
        Ok(_) if start.is_empty() || is_ours(&String::from_utf8_lossy(&start)) => Ok(()),
        Ok(_) => Err(TraceError::invalid(
            path,
            "nstr did not write this file and will not overwrite it; choose another folder",
        )),
    }
}

impl TraceSink for RunWriter {
    fn ppdu(&mut self, ppdu: &Ppdu) {
        self.delivered_bytes += ppdu.delivered_bytes;
        self.ppdus
            .number(ppdu.start_ns)
            .number(ppdu.end_ns)
            .number(ppdu.link)
            .device(ppdu.sender)
            .device(ppdu.receiver)
            .name(ppdu.frame.trace_name())
            .number(ppdu.mpdus)
            .number(ppdu.delivered_bytes)
            .number(ppdu.received_mpdus)
            .number(ppdu.padding_ns)
            .number(ppdu.wants_response)
            .name(ppdu.access.trace_name())
            .number(ppdu.counter)
            .number(ppdu.access_delay_ns)
            .end_row();
    }

    fn event(&mut self, event: &Event) {
        self.events
            .number(event.time_ns)
            .number(event.link)
            .device(event.device)
            .name(event.kind.trace_name())
            .end_row();
    }

    fn radio_fact(&mut self, fact: &RadioFact) {
        self.radios
            .number(fact.time_ns)
            .number(fact.link)
            .device(fact.device)
            .name(fact.fact.trace_name())
            .number(fact.value)
            .end_row();
    }

    fn offered(&mut self, flow: Flow, packets: u32) {
        self.flows.entry(flow).or_default().offered += u64::from(packets);
    }

    fn delivered(&mut self, flow: Flow, link: u8, delay_ns: u64, packets: u32) {
        self.delivered_in_turn(flow, link, delay_ns, 0, packets);
    }

    fn delivered_in_turn(
        &mut self,
        flow: Flow,
        link: u8,
        last_delay_ns: u64,
        step_ns: u32,
        packets: u32,
    ) {
        let counters = self.flows.entry(flow).or_default();
        counters.delivered += u64::from(packets);
        let histogram = counters.delays_by_link.entry(link).or_default();
        histogram.add_in_turn(last_delay_ns, step_ns.into(), packets);
    }

    fn dropped(&mut self, flow: Flow, packets: u32) {
        self.flows.entry(flow).or_default().dropped += u64::from(packets);
    }
}
