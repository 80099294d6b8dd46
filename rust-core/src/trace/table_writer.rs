//! Writes one CSV table. No cell ever needs quoting, so this skips the general machinery.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::format::{Table, add_to_checksum};
use super::{Device, TableTotals, TraceError};

const FLUSH_BYTES: usize = 1 << 16;

pub(super) struct TableWriter {
    path: PathBuf,
    file: File,
    /// Each cell is followed by a comma, which `end_row` turns into the line's end.
    buffer: Vec<u8>,
    totals: TableTotals,
    /// The first failure. A sink cannot return it, so it waits for `finish`.
    failure: Option<io::Error>,
}

impl TableWriter {
    pub(super) fn create(folder: &Path, table: Table) -> Result<TableWriter, TraceError> {
        let path = folder.join(table.file);
        Ok(TableWriter {
            file: File::create(&path).map_err(TraceError::io(&path))?,
            path,
            buffer: (table.columns.join(",") + "\n").into_bytes(),
            totals: TableTotals::default(),
            failure: None,
        })
    }

    pub(super) fn number(&mut self, number: impl Into<u64>) -> &mut Self {
        let mut rest = number.into();
        self.totals.checksum = add_to_checksum(self.totals.checksum, rest);
        let mut cell = [b','; 21];
        let mut first = cell.len() - 1;
        loop {
            first -= 1;
            cell[first] = b'0' + (rest % 10) as u8;
            rest /= 10;
            if rest == 0 {
                break;
            }
        }
        self.buffer.extend_from_slice(&cell[first..]);
        self
    }

    pub(super) fn name(&mut self, name: &str) -> &mut Self {
        self.buffer.extend_from_slice(name.as_bytes());
        self.buffer.push(b',');
        self
    }

    pub(super) fn device(&mut self, device: Device) -> &mut Self {
        match device.number() {
            Some(number) => {
                self.buffer.extend_from_slice(device.class().as_bytes());
                self.number(number)
            }
            None => self.name(device.class()),
        }
    }

    pub(super) fn end_row(&mut self) {
        self.buffer.pop();
        self.buffer.push(b'\n');
        self.totals.rows += 1;
        if self.buffer.len() >= FLUSH_BYTES {
            self.flush();
        }
    }

    fn flush(&mut self) {
        if self.failure.is_none() {
            self.failure = self.file.write_all(&self.buffer).err();
        }
        self.totals.bytes += self.buffer.len() as u64;
        self.buffer.clear();
    }

    pub(super) fn finish(mut self) -> Result<TableTotals, TraceError> {
        self.flush();
        // A network file system may not report a full disk before the data is synced.
        self.failure
            .map_or_else(|| self.file.sync_data(), Err)
            .map_err(TraceError::io(&self.path))?;
        Ok(self.totals)
    }
}
