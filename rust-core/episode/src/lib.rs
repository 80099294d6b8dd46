//! Runs of the fast engine that stop for an agent. `nstr/learning/_native.py` calls this library, and
//! `tests/python` tests it through the environment.

mod actions;
mod agent;
mod episode;
mod exports;
mod features;
mod plan;
mod tally;
