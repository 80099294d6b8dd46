//! The two predictors: through the command, as properties, and against the fast engine.

#[path = "../support/mod.rs"]
mod support;

mod accuracy;
mod compare;
mod grids;
mod paper;
mod properties;
mod reference;
mod refined;
mod validation;
