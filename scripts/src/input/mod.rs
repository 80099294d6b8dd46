//! Scenario files and flags, read into the points of a sweep.
