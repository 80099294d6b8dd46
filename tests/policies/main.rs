//! Policies through the real command: built-ins, outside crates, `policy check` and the tutorial.

#[path = "../support/mod.rs"]
mod support;

mod adaptive;
mod aware;
mod built_ins;
mod check;
mod crates;
mod faults;
mod interface;
mod outside;
mod published;
mod tutorial;
