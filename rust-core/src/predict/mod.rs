//! Analytical predictors of saturation throughput.
