//! End-to-end tests: policies.
