//! What a run records, whichever engine runs it, and the run folder that holds it.

#[doc(hidden)]
pub mod classes;
mod delay_histogram;
mod error;
pub mod format;
mod info;
#[doc(hidden)]
pub mod ledger;
mod manifest;
#[doc(hidden)]
pub mod metrics;
mod names;
mod of_network;
#[doc(hidden)]
pub mod radios;
mod record;
#[doc(hidden)]
pub mod streams;
mod succession;
mod table_writer;
mod writer;

pub use error::TraceError;
pub use info::{DeviceInfo, DeviceLink, Engine, NstrPair, RunInfo, Versions, Window};
pub use manifest::{Manifest, TableTotals};
pub use record::{Access, Device, Event, EventKind, Flow, Frame, Ppdu, TraceSink};
pub(crate) use succession::claim_folder;
pub use writer::RunWriter;
