//! Where the stations stand.

use std::f64::consts::TAU;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::Network;

/// East and north, in metres.
pub type Position = [f64; 2];

/// Where a station stands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Placement {
    /// Here.
    At(Position),
    /// So many metres from its AP, in a random direction.
    Distance(f64),
    /// At random on the disc of this radius around its AP.
    Within(f64),
}

impl Network {
    /// The position of each station in the run of `seed`.
    pub fn positions(&self, seed: u64) -> Vec<Position> {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let positions = self.stations.iter().map(|station| {
            // Every station draws both, so that placing one moves no other.
            let (share, turn): (f64, f64) = (rng.random(), rng.random());
            let distance_m = match station.placement {
                Placement::At(position) => return position,
                Placement::Distance(distance_m) => distance_m,
                Placement::Within(radius_m) => radius_m * share.sqrt(),
            };
            let [x_m, y_m] = self.bsss[station.bss].position;
            let (sin, cos) = (TAU * turn).sin_cos();
            [x_m + distance_m * cos, y_m + distance_m * sin]
        });
        positions.collect()
    }
}
