//! `run.json`: the description of a run, and the totals that show whether its tables are whole.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::format::{RUN_FILE, TABLES, Table, VERSION};
use super::metrics::METRICS;
use super::radios::RADIOS;
use super::streams::{STREAM_DELAYS, STREAMS};
use super::{Device, RunInfo, TraceError};

/// Those that a run has only if its manifest lists them.
pub(super) const OPTIONAL_TABLES: [Table; 4] = [RADIOS, METRICS, STREAMS, STREAM_DELAYS];

/// Marks a `run.json` as ours.
pub(super) const FORMAT_NAME: &str = "nstr-trace";

/// What one table held when it was written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TableTotals {
    /// Lines below the header.
    pub rows: u64,
    /// Size of the file.
    pub bytes: u64,
    /// See [`add_to_checksum`](super::format::add_to_checksum).
    pub checksum: u32,
}

/// The whole of `run.json`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Manifest {
    format: String,
    format_version: u32,
    /// What the run was.
    #[serde(flatten)]
    pub info: RunInfo,
    /// The sum of that column of `ppdus.csv`.
    pub delivered_bytes: u64,
    /// The totals of each table, by file name.
    pub files: BTreeMap<String, TableTotals>,
}

/// The part that every version of the format keeps.
#[derive(Deserialize)]
struct Label {
    format: Option<String>,
    format_version: Option<u64>,
}

impl Manifest {
    pub(super) fn new(info: &RunInfo, delivered_bytes: u64) -> Manifest {
        Manifest {
            format: FORMAT_NAME.to_owned(),
            format_version: VERSION,
            info: info.clone(),
            delivered_bytes,
            files: BTreeMap::new(),
        }
    }

    /// Reads `text`, the content of the file at `path`.
    pub fn parse(text: &str, path: &Path) -> Result<Manifest, TraceError> {
        let invalid = |reason: String| TraceError::invalid(path, reason);
        let malformed = |error| invalid(format!("not a whole nstr run description: {error}"));
        let label: Label = serde_json::from_str(text).map_err(malformed)?;
        if label.format.as_deref() != Some(FORMAT_NAME) {
            return Err(invalid(format!(
                "not written by nstr: it lacks \"format\": \"{FORMAT_NAME}\""
            )));
        }
        if let Some(version) = label.format_version.filter(|&found| found > VERSION.into()) {
            return Err(invalid(format!(
                "trace format version {version} is newer than version {VERSION}, the last that \
                 this nstr reads; update nstr"
            )));
        }
        // Read by itself, this part reports a fault at its own line rather than at the file's last.
        serde_json::from_str::<RunInfo>(text).map_err(malformed)?;
        let manifest: Manifest = serde_json::from_str(text).map_err(malformed)?;
        manifest.check().map_err(invalid)?;
        Ok(manifest)
    }

    fn check(&self) -> Result<(), String> {
        if self.info.window.duration_ns() == 0 {
            return Err("the measured window is empty".to_owned());
        }
        let of_streams = [STREAMS, STREAM_DELAYS].into_iter();
        let mut needed =
            (TABLES.into_iter()).chain(of_streams.filter(|_| !self.info.streams.is_empty()));
        if let Some(table) = needed.find(|table| !self.files.contains_key(table.file)) {
            return Err(format!("`files` lacks {}", table.file));
        }
        let mut names = BTreeSet::from([Device::Broadcast]);
        for device in &self.info.devices {
            let name = device.name;
            let links: BTreeSet<u8> = device.links.iter().map(|link| link.id).collect();
            if !names.insert(name) || links.len() < device.links.len() {
                return Err(format!("{name} or one of its links is listed twice"));
            }
            if let Some([first, second]) = device.nstr.map(|pair| pair.links)
                && (first == second || !links.contains(&first) || !links.contains(&second))
            {
                return Err(format!("the NSTR pair of {name} is not two of its links"));
            }
        }
        Ok(())
    }

    /// Writes it into `folder`, whole or not at all.
    pub(super) fn write(&self, folder: &Path) -> Result<(), TraceError> {
        let path = folder.join(RUN_FILE);
        self.check()
            .map_err(|reason| TraceError::invalid(&path, reason))?;
        let draft = folder.join(format!(".{RUN_FILE}.partial"));
        let write = || {
            let mut text = serde_json::to_vec_pretty(self)?;
            text.push(b'\n');
            let mut file = File::create(&draft)?;
            file.write_all(&text)?;
            file.sync_data()?;
            fs::rename(&draft, &path)
        };
        write().map_err(TraceError::io(&path))
    }
}

impl RunInfo {
    /// The run in `folder`, if it finished and each of its files still has the size it was written
    /// with. This does not read the tables, so it is quick.
    pub fn read(folder: &Path) -> Result<RunInfo, TraceError> {
        let path = folder.join(RUN_FILE);
        let text = fs::read_to_string(&path).map_err(TraceError::io(&path))?;
        let manifest = Manifest::parse(&text, &path)?;
        let optional = OPTIONAL_TABLES.into_iter();
        let optional = optional.filter(|table| manifest.files.contains_key(table.file));
        for table in TABLES.into_iter().chain(optional) {
            let path = folder.join(table.file);
            let found = fs::metadata(&path).map_err(TraceError::io(&path))?.len();
            let written = manifest.files[table.file].bytes;
            if found != written {
                let reason = format!("it has {found} bytes, but was written with {written}");
                return Err(TraceError::invalid(&path, reason));
            }
        }
        Ok(manifest.info)
    }
}
