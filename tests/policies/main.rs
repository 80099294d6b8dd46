//! Policies through the real command: built-ins, outside crates and `policy check`.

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
