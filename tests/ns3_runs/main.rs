//! End-to-end tests: ns3 runs.
