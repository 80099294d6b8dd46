//! Streaming readers of traces.
