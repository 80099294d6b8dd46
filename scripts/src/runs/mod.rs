//! Runs simulations as child processes and keeps their folders.
