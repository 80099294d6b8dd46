//! Figures and rule violations, computed from traces.
