//! Benchmark: ns3 speed.

fn main() {}
