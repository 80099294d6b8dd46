//! Benchmark: trace parser.

fn main() {}
