//! Benchmark: policy speed.

fn main() {}
