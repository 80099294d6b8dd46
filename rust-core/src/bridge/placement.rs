//! Where the stations stand.

use std::f64::consts::TAU;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// `count` positions in metres, uniform on the disc of `radius_m` around the AP at the origin.
pub fn positions(count: usize, radius_m: f64, seed: u64) -> Vec<[f64; 2]> {
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    (0..count)
        .map(|_| {
            let distance_m = radius_m * rng.random::<f64>().sqrt();
            let (sin, cos) = (TAU * rng.random::<f64>()).sin_cos();
            [distance_m * cos, distance_m * sin]
        })
        .collect()
}
