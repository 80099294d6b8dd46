//! What a run records, whichever engine runs it.

mod record;

pub use record::{Access, Device, Event, EventKind, Flow, Frame, Ppdu, TraceSink};
