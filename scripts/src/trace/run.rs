//! A run on disk.

use std::path::{Path, PathBuf};

use anyhow::Result;
use nstr_core::trace::format::{DELAYS, EVENTS, FLOWS, PPDUS, RUN_FILE, Table};
use nstr_core::trace::ledger::Accounts;
use nstr_core::trace::metrics::METRICS;
use nstr_core::trace::radios::{RADIOS, RadioFact};
use nstr_core::trace::streams::{STREAM_DELAYS, STREAMS, StreamAccount};
use nstr_core::trace::{Device, Event, Flow, Manifest, Ppdu, RunInfo, TraceSink};

use super::records::{self, BASIC_PPDU_COLUMNS};
use super::survey::survey;
use super::table::TableReader;
use super::{Roster, read_text};
use crate::error::bad_input;

/// A run on disk, whose tables are read as streams.
#[derive(Clone, Debug)]
pub struct RunTrace {
    ppdus_path: PathBuf,
    info: RunInfo,
    /// None for a `ppdus.csv` by itself.
    manifest: Option<Manifest>,
    roster: Roster,
}

impl RunTrace {
    /// Opens a run by its folder, its `run.json` or its table of PPDUs. The last may stand alone.
    pub fn open(path: &Path) -> Result<RunTrace> {
        let beside = |name: &str| match path.is_dir() {
            true => path.join(name),
            false => path.with_file_name(name),
        };
        let run_file = beside(RUN_FILE);
        let ppdus_path = match path.is_dir() || path == run_file {
            true => beside(PPDUS.file),
            false => path.to_owned(),
        };
        if path.is_dir() && !run_file.exists() {
            let path = path.display();
            return Err(bad_input(format!(
                "{path} has no {RUN_FILE}: it is not a run, or the run did not finish"
            )));
        }
        let manifest = match run_file.exists() || path == run_file {
            true => Some(Manifest::parse(&read_text(&run_file)?, &run_file).map_err(bad_input)?),
            false => None,
        };
        let info = match &manifest {
            Some(manifest) => manifest.info.clone(),
            None => survey(&ppdus_path)?,
        };
        let roster = Roster::new(&info.devices)
            .map_err(|reason| bad_input(format!("{}: {reason}", run_file.display())))?;
        Ok(RunTrace {
            ppdus_path,
            info,
            manifest,
            roster,
        })
    }

    /// What the run was.
    pub fn info(&self) -> &RunInfo {
        &self.info
    }

    /// Whether this is a table of PPDUs by itself, so that [`info`](RunTrace::info) holds only the
    /// window and devices that the PPDUs show, and there are no events or packet counts.
    pub fn stands_alone(&self) -> bool {
        self.manifest.is_none()
    }

    pub(crate) fn roster(&self) -> &Roster {
        &self.roster
    }

    /// Gives `sink` the PPDUs and events in order of time, events first within an instant, and
    /// returns what a user should be warned of. A truncated file shows only at its end, so nothing
    /// that `sink` has gathered holds unless this succeeds.
    pub fn replay(&self, sink: &mut impl TraceSink) -> Result<Vec<String>> {
        let Some(manifest) = &self.manifest else {
            let mut ppdus = TableReader::open(&self.ppdus_path, PPDUS, BASIC_PPDU_COLUMNS, None)?;
            let mut latest_ns = 0;
            while let Some(ppdu) = self.next_ppdu(&mut ppdus, &mut latest_ns)? {
                sink.ppdu(&ppdu);
            }
            return Ok(vec![format!(
                "{} has no {RUN_FILE} beside it, so missing lines cannot be noticed. The window \
                 runs from its first PPDU to its last, silent devices are not counted, all but \
                 legacy ones are given at least two links, and the audit assumes the default limits",
                self.ppdus_path.display()
            )]);
        };
        let mut ppdus = self.open_table(manifest, PPDUS)?;
        let mut events = self.open_table(manifest, EVENTS)?;
        let (mut latest_ppdu_ns, mut latest_event_ns, mut delivered_bytes) = (0, 0, 0);
        let mut event = self.next_event(&mut events, &mut latest_event_ns)?;
        let has_radios = manifest.files.contains_key(RADIOS.file);
        let mut radios = (has_radios.then(|| self.open_table(manifest, RADIOS))).transpose()?;
        let mut latest_fact_ns = 0;
        let mut fact = self.next_fact(&mut radios, &mut latest_fact_ns)?;
        loop {
            let ppdu = self.next_ppdu(&mut ppdus, &mut latest_ppdu_ns)?;
            let until_ns = ppdu.map_or(u64::MAX, |ppdu| ppdu.start_ns);
            while let Some(due) = event.filter(|event| event.time_ns <= until_ns) {
                sink.event(&due);
                event = self.next_event(&mut events, &mut latest_event_ns)?;
            }
            while let Some(due) = fact.filter(|fact| fact.time_ns <= until_ns) {
                sink.radio_fact(&due);
                fact = self.next_fact(&mut radios, &mut latest_fact_ns)?;
            }
            let Some(ppdu) = ppdu else { break };
            delivered_bytes += ppdu.delivered_bytes;
            sink.ppdu(&ppdu);
        }
        if delivered_bytes != manifest.delivered_bytes {
            return Err(ppdus.error(format_args!(
                "delivered_bytes adds up to {delivered_bytes}, but {RUN_FILE} counts {}: the file \
                 is truncated, has lost digits or is of another run",
                manifest.delivered_bytes
            )));
        }
        if manifest.files.contains_key(METRICS.file) {
            self.read_whole(METRICS, |row| {
                let (time_ns, device, metrics) = records::metric(row)?;
                self.check_device(row, device)?;
                sink.metrics(time_ns, device, &metrics);
                Ok(())
            })?;
        }
        let tables = [ppdus, events].into_iter().chain(radios);
        Ok(tables.filter_map(|table| table.edit_warning()).collect())
    }

    fn next_ppdu(&self, rows: &mut TableReader, latest_ns: &mut u64) -> Result<Option<Ppdu>> {
        if !rows.advance()? {
            return Ok(None);
        }
        let ppdu = records::ppdu(rows)?;
        check_order(rows, latest_ns, ppdu.start_ns, "start_ns")?;
        self.check_link(rows, ppdu.sender, ppdu.link)?;
        if ppdu.receiver != Device::Broadcast {
            self.check_device(rows, ppdu.receiver)?;
        }
        if !self.info.window.overlaps(&ppdu) {
            return Err(rows.error(format_args!(
                "the PPDU lies outside the measured window that {RUN_FILE} gives"
            )));
        }
        Ok(Some(ppdu))
    }

    fn next_event(&self, rows: &mut TableReader, latest_ns: &mut u64) -> Result<Option<Event>> {
        if !rows.advance()? {
            return Ok(None);
        }
        let event = records::event(rows)?;
        check_order(rows, latest_ns, event.time_ns, "time_ns")?;
        self.check_link(rows, event.device, event.link)?;
        Ok(Some(event))
    }

    fn next_fact(
        &self,
        rows: &mut Option<TableReader>,
        latest_ns: &mut u64,
    ) -> Result<Option<RadioFact>> {
        let Some(rows) = rows else { return Ok(None) };
        if !rows.advance()? {
            return Ok(None);
        }
        let fact = records::radio_fact(rows)?;
        check_order(rows, latest_ns, fact.time_ns, "time_ns")?;
        self.check_device(rows, fact.device)?;
        Ok(Some(fact))
    }

    /// What became of the packets. Its size does not grow with the run's length.
    pub(crate) fn accounts(&self) -> Result<Accounts> {
        let mut streams = vec![StreamAccount::default(); self.info.streams.len()];
        if !streams.is_empty() {
            self.read_whole(STREAMS, |row| records::add_stream_counts(row, &mut streams))?;
            self.read_whole(STREAM_DELAYS, |row| {
                records::add_stream_delay(row, &mut streams)
            })?;
        }
        Ok(Accounts {
            flows: self.read_flow_table(FLOWS, records::flow_counts, |counts| counts.flow)?,
            delays: self.read_flow_table(DELAYS, records::delay_bin, |bin| bin.flow)?,
            streams,
        })
    }

    fn read_flow_table<T>(
        &self,
        table: Table,
        parse: fn(&mut TableReader) -> Result<T>,
        flow_of: fn(&T) -> Flow,
    ) -> Result<Vec<T>> {
        let mut records = Vec::new();
        self.read_whole(table, |row| {
            let record = parse(row)?;
            self.check_device(row, flow_of(&record).sender)?;
            records.push(record);
            Ok(())
        })?;
        Ok(records)
    }

    /// Gives `take` each row of a table that must not have been edited.
    fn read_whole(
        &self,
        table: Table,
        mut take: impl FnMut(&mut TableReader) -> Result<()>,
    ) -> Result<()> {
        let Some(manifest) = &self.manifest else {
            return Ok(());
        };
        let mut rows = self.open_table(manifest, table)?;
        while rows.advance()? {
            take(&mut rows)?;
        }
        rows.edit_warning()
            .map_or(Ok(()), |warning| Err(bad_input(warning)))
    }

    fn open_table(&self, manifest: &Manifest, table: Table) -> Result<TableReader> {
        let path = match table {
            PPDUS => self.ppdus_path.clone(),
            _ => self.ppdus_path.with_file_name(table.file),
        };
        let written = manifest.files.get(table.file).copied();
        TableReader::open(&path, table, table.columns.len(), written)
    }

    fn check_device(&self, rows: &TableReader, name: Device) -> Result<()> {
        match self.roster.index(name) {
            Some(_) => Ok(()),
            None => Err(rows.error(format_args!("the run has no device {name}"))),
        }
    }

    fn check_link(&self, rows: &TableReader, name: Device, link: u8) -> Result<()> {
        if self.roster.radio(name, link).is_some() {
            return Ok(());
        }
        self.check_device(rows, name)?;
        Err(rows.error(format_args!("{name} has no link {link} in {RUN_FILE}")))
    }
}

fn check_order(rows: &TableReader, latest_ns: &mut u64, time_ns: u64, column: &str) -> Result<()> {
    if time_ns < std::mem::replace(latest_ns, time_ns) {
        return Err(rows.error(format_args!(
            "{column} is earlier than on the line before; sort the rows by {column}"
        )));
    }
    Ok(())
}
