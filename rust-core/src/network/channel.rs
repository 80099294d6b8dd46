//! What lies between two devices.

use serde::{Deserialize, Serialize};

use super::Position;

/// What ns-3's `LogDistancePropagationLossModel` assumes in every band: free space at 5.15 GHz.
const LOSS_AT_ONE_METRE_DB: f64 = 46.6777;
/// The same over the distance up to which a cell's loss is flat.
const FLAT_LOSS_DB: f64 = 66.7;
const FLAT_DISTANCE_M: f64 = 10.0;

/// The propagation of every link.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Channel {
    /// The loss by distance.
    pub path_loss: PathLoss,
    /// Extra loss between devices of different BSSs.
    pub bss_loss_db: f64,
    /// Extra loss where a path crosses one of these.
    pub walls: Vec<Wall>,
    /// How a signal varies around its mean.
    pub fading: Fading,
}

/// A loss that is flat up to a distance, and grows with its logarithm from there.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PathLoss {
    /// Where the flat part ends.
    pub reference_m: f64,
    /// The loss up to there.
    pub reference_db: f64,
    /// 0 on the ideal channel.
    pub exponent: f64,
}

/// How a signal varies around its mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Fading {
    /// It does not.
    #[default]
    None,
    /// As ns-3's `NakagamiPropagationLossModel` has it by default, drawn anew for each PPDU.
    Nakagami,
}

/// A straight wall.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Wall {
    /// What keys call it.
    pub name: String,
    /// One end.
    pub from: Position,
    /// The other.
    pub to: Position,
    /// What a signal loses by crossing it.
    pub loss_db: f64,
}

impl PathLoss {
    pub(super) const IDEAL: PathLoss = PathLoss {
        exponent: 0.0,
        ..PathLoss::WIDE_CELL
    };

    /// That of a cell whose stations may stand more than 10 m apart.
    pub(crate) const WIDE_CELL: PathLoss = PathLoss {
        reference_m: FLAT_DISTANCE_M,
        reference_db: FLAT_LOSS_DB,
        exponent: 3.0,
    };

    pub(super) fn log_distance(exponent: f64) -> PathLoss {
        PathLoss {
            reference_m: 1.0,
            reference_db: LOSS_AT_ONE_METRE_DB,
            exponent,
        }
    }

    /// The loss over `distance_m`.
    pub fn over_db(self, distance_m: f64) -> f64 {
        self.reference_db + 10.0 * self.exponent * (distance_m / self.reference_m).max(1.0).log10()
    }
}

impl Channel {
    /// Whether all devices hear each other at one power, so that no PPDU is captured or lost in part.
    pub fn is_ideal(&self) -> bool {
        self.path_loss == PathLoss::IDEAL
    }

    /// What walls and the border of a BSS add to the loss by distance.
    pub fn extra_loss_db(&self, from: Position, to: Position, is_same_bss: bool) -> f64 {
        let crossed = Vec::from_iter(self.walls.iter().filter(|wall| wall.parts(from, to)));
        // A path through a joint crosses one wall there: the thickest, or else the first.
        let counts = |&(place, wall): &(usize, &&Wall)| {
            let joint = wall.end_on(from, to);
            !crossed.iter().enumerate().any(|(rival_place, rival)| {
                joint.is_some()
                    && rival.end_on(from, to) == joint
                    && (rival.loss_db, place) > (wall.loss_db, rival_place)
            })
        };
        let of_bss = if is_same_bss { 0.0 } else { self.bss_loss_db };
        (crossed.iter().enumerate().filter(counts))
            .fold(of_bss, |sum, (_, wall)| sum + wall.loss_db)
    }
}

impl Wall {
    /// Whether the straight path between two devices crosses it. A path through its end does, so
    /// that no signal slips through a corner; one that ends in it does not.
    fn parts(&self, one: Position, other: Position) -> bool {
        side(self.from, self.to, one) * side(self.from, self.to, other) < 0.0
            && side(one, other, self.from) * side(one, other, self.to) <= 0.0
    }

    /// Its end that lies on the line through two devices, if one does.
    fn end_on(&self, one: Position, other: Position) -> Option<Position> {
        ([self.from, self.to].into_iter()).find(|&end| side(one, other, end) == 0.0)
    }
}

/// Above 0 if the third point lies left of the line from the first to the second.
fn side([ax, ay]: Position, [bx, by]: Position, [x, y]: Position) -> f64 {
    (bx - ax) * (y - ay) - (by - ay) * (x - ax)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wall_in_two_pieces_counts_once() {
        let piece = |y, loss_db| Wall {
            name: "piece".to_owned(),
            from: [5.0, 0.0],
            to: [5.0, y],
            loss_db,
        };
        for (losses_db, expected_db) in [([7.0, 7.0], 7.0), ([3.0, 9.0], 9.0)] {
            let channel = Channel {
                path_loss: PathLoss::log_distance(3.0),
                bss_loss_db: 0.0,
                walls: vec![piece(-5.0, losses_db[0]), piece(5.0, losses_db[1])],
                fading: Fading::None,
            };
            assert_eq!(
                channel.extra_loss_db([0.0; 2], [10.0, 0.0], true),
                expected_db
            );
        }
    }

    #[test]
    fn a_wall_counts_only_where_the_path_crosses_it() {
        let channel = Channel {
            path_loss: PathLoss::log_distance(3.0),
            bss_loss_db: 5.0,
            walls: vec![Wall {
                name: "hall".to_owned(),
                from: [2.0, -1.0],
                to: [2.0, 1.0],
                loss_db: 10.0,
            }],
            fading: Fading::None,
        };
        let to = |position, is_same_bss| channel.extra_loss_db([0.0; 2], position, is_same_bss);
        assert_eq!(to([4.0, 0.0], true), 10.0);
        assert_eq!(to([4.0, 2.0], false), 15.0);
        assert_eq!(to([4.0, 2.1], true), 0.0);
        assert_eq!(to([1.9, 0.0], false), 5.0);
        assert!((channel.path_loss.over_db(10.0) - 76.6777).abs() < 1e-9);
    }
}
