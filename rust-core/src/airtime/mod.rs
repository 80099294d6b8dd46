//! How long frames last on the air.
