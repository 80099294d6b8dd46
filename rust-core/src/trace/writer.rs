//! Writes a run folder.

use std::fs::{self, File};
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

use nstr_policy::Metrics;

use super::format::{DELAYS, EVENTS, FLOWS, PPDUS, RUN_FILE, TABLES, Table};
use super::ledger::Ledger;
use super::manifest::{FORMAT_NAME, OPTIONAL_TABLES};
use super::metrics::{KINDS, METRICS};
use super::radios::{RADIOS, RadioFact};
use super::streams::{STREAM_DELAYS, STREAMS, StreamAccount, StreamInfo, StreamRecord};
use super::table_writer::TableWriter;
use super::{Device, Event, Flow, Manifest, Ppdu, RunInfo, TraceError, TraceSink};

/// A [`TraceSink`] that writes a run folder, in memory that does not grow with the run's length.
/// The folder is not a run until [`finish`](RunWriter::finish) succeeds.
pub struct RunWriter {
    folder: PathBuf,
    ppdus: TableWriter,
    events: TableWriter,
    radios: TableWriter,
    /// Made when a policy first tells something.
    metrics: Option<Result<TableWriter, TraceError>>,
    ledger: Ledger,
    delivered_bytes: u64,
}

impl RunWriter {
    /// Starts a run in `folder`, which is made if need be. An earlier run there is replaced, but
    /// somebody else's file under one of our names is an error.
    pub fn create(folder: impl AsRef<Path>) -> Result<RunWriter, TraceError> {
        let folder = folder.as_ref();
        fs::create_dir_all(folder).map_err(TraceError::io(folder))?;
        remove_run(folder)?;
        Ok(RunWriter {
            folder: folder.to_owned(),
            ppdus: TableWriter::create(folder, PPDUS)?,
            events: TableWriter::create(folder, EVENTS)?,
            radios: TableWriter::create(folder, RADIOS)?,
            metrics: None,
            ledger: Ledger::default(),
            delivered_bytes: 0,
        })
    }

    /// Prepares for the records of `streams`.
    #[doc(hidden)]
    pub fn expect_streams(&mut self, streams: &[StreamInfo]) {
        self.ledger = Ledger::new(streams);
    }

    /// Completes the tables and then writes `run.json`. Any write that failed on the way, as on a
    /// full disk, is reported here and leaves no `run.json`.
    pub fn finish(self, info: &RunInfo) -> Result<(), TraceError> {
        let mut flows = TableWriter::create(&self.folder, FLOWS)?;
        let mut delays = TableWriter::create(&self.folder, DELAYS)?;
        let accounts = self.ledger.close(info.window);
        for counts in &accounts.flows {
            begin_flow_row(&mut flows, &counts.flow)
                .number(counts.offered)
                .number(counts.delivered)
                .number(counts.dropped)
                .end_row();
        }
        for bin in &accounts.delays {
            begin_flow_row(&mut delays, &bin.flow)
                .number(bin.link)
                .number(bin.delay_ns)
                .number(bin.packets)
                .end_row();
        }
        let of_streams = stream_tables(&self.folder, &accounts.streams)?;
        let mut manifest = Manifest::new(info, self.delivered_bytes);
        for (table, writer) in [
            (PPDUS, self.ppdus),
            (EVENTS, self.events),
            (RADIOS, self.radios),
            (FLOWS, flows),
            (DELAYS, delays),
        ]
        .into_iter()
        .chain(of_streams)
        .chain(self.metrics.transpose()?.map(|table| (METRICS, table)))
        {
            manifest.files.insert(table.file.into(), writer.finish()?);
        }
        manifest.write(&self.folder)
    }
}

/// The tables of `accounts`; none for a run without streams.
fn stream_tables(
    folder: &Path,
    accounts: &[StreamAccount],
) -> Result<Vec<(Table, TableWriter)>, TraceError> {
    if accounts.is_empty() {
        return Ok(Vec::new());
    }
    let mut streams = TableWriter::create(folder, STREAMS)?;
    let mut delays = TableWriter::create(folder, STREAM_DELAYS)?;
    for (stream, account) in (0u32..).zip(accounts) {
        streams.number(stream);
        for count in account.counts.in_column_order() {
            streams.number(count);
        }
        streams.end_row();
        for (of, bins) in [
            ("packet", &account.packet_delays),
            ("frame", &account.frame_delays),
        ] {
            for &(delay_ns, count) in bins {
                delays
                    .number(stream)
                    .name(of)
                    .number(delay_ns)
                    .number(count)
                    .end_row();
            }
        }
    }
    Ok(vec![(STREAMS, streams), (STREAM_DELAYS, delays)])
}

fn begin_flow_row<'a>(table: &'a mut TableWriter, flow: &Flow) -> &'a mut TableWriter {
    table
        .device(flow.sender)
        .device(flow.receiver)
        .name(flow.category.trace_name())
}

/// Removes the files of the run in `folder`, first the one that marks it as complete.
pub(super) fn remove_run(folder: &Path) -> Result<(), TraceError> {
    refuse_foreign_files(folder)?;
    let tables = TABLES.into_iter().chain(OPTIONAL_TABLES);
    for name in [RUN_FILE].into_iter().chain(tables.map(|table| table.file)) {
        let path = folder.join(name);
        match fs::remove_file(&path) {
            Err(error) if error.kind() != ErrorKind::NotFound => {
                return Err(TraceError::io(&path)(error));
            }
            _ => {}
        }
    }
    Ok(())
}

/// Fails if a file in `folder` has one of our names, but is somebody else's.
fn refuse_foreign_files(folder: &Path) -> Result<(), TraceError> {
    refuse_foreign(&folder.join(RUN_FILE), |start| start.contains(FORMAT_NAME))?;
    for table in TABLES.into_iter().chain(OPTIONAL_TABLES) {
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
        self.ledger.offered(flow, packets);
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
        (self.ledger).delivered_in_turn(flow, link, last_delay_ns, step_ns, packets);
    }

    fn dropped(&mut self, flow: Flow, packets: u32) {
        self.ledger.dropped(flow, packets);
    }

    fn metrics(&mut self, time_ns: u64, device: Device, metrics: &Metrics) {
        for metric in metrics.values() {
            let create = || TableWriter::create(&self.folder, METRICS);
            if let Ok(table) = self.metrics.get_or_insert_with(create) {
                let kind = KINDS[usize::from(metric.is_total)];
                table
                    .number(time_ns)
                    .device(device)
                    .name(&metric.name)
                    .name(kind);
                table.name(&format!("{:?}", metric.value)).end_row();
            }
        }
    }

    fn stream(&mut self, record: &StreamRecord) {
        self.ledger.stream(record);
    }
}
