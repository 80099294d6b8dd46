//! The parts of a run's state. None of them knows the engine that holds them.

pub mod agenda;
pub mod air;
pub mod ampdu;
pub mod attention;
pub mod backoff;
pub mod contender;
pub mod flow;
pub mod ids;
pub mod link;
pub mod packets;
pub mod queue;
pub mod radio;
pub mod recorder;
pub mod reordering;
pub mod source;
pub mod txop;
