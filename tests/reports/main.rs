//! Tables, figures, reports, timelines and the reproduction of the paper.

mod browser;
mod columns;
mod comparisons;
mod coverage;
mod delays;
mod figures;
mod files;
mod groups;
mod labels;
mod lines;
mod names;
mod paper;
mod partial_means;
mod plot;
mod reproduce;
mod rows;
mod samples;
#[path = "../support/mod.rs"]
mod support;
#[path = "../support/svg.rs"]
mod svg;
mod tables;
mod timeline;
mod warnings;
