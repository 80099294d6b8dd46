//! Reads the ASCII traces that ns-3's `WifiPhyHelper` writes.
//!
//! A line is `t` or `r`, a time, the mode, in a shared file the device's path, and then a printed
//! PSDU. `t` is written when a PSDU starts. `r` is written when it ends, by every PHY that decoded
//! any of it, and lists all its MPDUs.

mod files;
mod psdu;
mod reader;

pub(crate) use files::{AsciiFile, find_files, is_ascii_trace};
pub(crate) use psdu::{Address, Data};
pub(crate) use reader::{Record, read_in_order};
