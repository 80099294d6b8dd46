//! Decides what figures show: from rows and runs to the model of `figure`.

mod airtime;
mod airtime_words;
mod asked;
mod choice;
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

pub(crate) use asked::chart;
pub(crate) use request::{Budget, Content, Mark, Request, Unit};
