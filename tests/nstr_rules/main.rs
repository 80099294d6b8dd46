//! End-to-end tests: nstr rules.
