//! Decides what figures show: from rows and runs to the model of `figure`.

mod airtime;
mod columns;
mod delay;
mod drawn_row;
mod map;
pub(super) mod overview;
mod plan;
mod request;
mod sample;
mod sweep;
mod words;

pub(crate) use airtime::Budget;
pub(crate) use delay::Unit;
pub(crate) use request::{Content, Mark, Request, chart};
