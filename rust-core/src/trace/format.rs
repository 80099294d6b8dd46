//! The files and columns of a run folder, as `docs/trace-format.md` describes them.

/// The version that this release writes, and the newest that it reads.
pub const VERSION: u32 = 1;

/// The file that describes a run. It is written last.
pub const RUN_FILE: &str = "run.json";

/// One CSV file of a run folder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Table {
    /// Its name in the folder.
    pub file: &'static str,
    /// Its columns, in the order in which they are written.
    pub columns: &'static [&'static str],
}

/// One line per PPDU.
pub const PPDUS: Table = Table {
    file: "ppdus.csv",
    columns: &[
        "start_ns",
        "end_ns",
        "link",
        "sender",
        "receiver",
        "frame",
        "mpdus",
        "delivered_bytes",
        "received_mpdus",
        "padding_ns",
        "wants_response",
        "access",
        "counter",
        "access_delay_ns",
    ],
};

/// One line per happening inside a device.
pub const EVENTS: Table = Table {
    file: "events.csv",
    columns: &["time_ns", "link", "device", "event"],
};

/// One line per flow.
pub const FLOWS: Table = Table {
    file: "flows.csv",
    columns: &[
        "sender",
        "receiver",
        "category",
        "offered",
        "delivered",
        "dropped",
    ],
};

/// One line per flow, link and narrow range of packet delays.
pub const DELAYS: Table = Table {
    file: "delays.csv",
    columns: &[
        "sender", "receiver", "category", "link", "delay_ns", "packets",
    ],
};

pub(super) const TABLES: [Table; 4] = [PPDUS, EVENTS, FLOWS, DELAYS];

/// Adds one cell's number, or a device's index, to a table's checksum. It is a plain sum so that
/// it survives whatever a spreadsheet may do to a file without changing its meaning.
pub fn add_to_checksum(checksum: u32, number: u64) -> u32 {
    checksum.wrapping_add(number as u32)
}
