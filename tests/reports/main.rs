//! Tables, figures, reports, timelines and the reproduction of the paper.

mod figures;
mod files;
mod names;
mod partial_means;
mod reproduce;
mod rows;
mod samples;
#[path = "../support/mod.rs"]
mod support;
mod tables;
mod timeline;
