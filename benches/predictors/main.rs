//! Benchmark: predictors.

fn main() {}
