//! End-to-end tests: fast engine.
