//! Tells chance from a fault, by running the same network again with other random streams.

use std::collections::HashMap;

use crate::outcome::Outcome;
use crate::run::{Crash, STOCK, simulate};
use crate::verdict::{Finding, Kind};

/// What fails in one run of twenty then shows with a chance of 87%.
const REPEATS: u32 = 40;
/// A surplus of failures that chance gives less often than this is a fault.
const SIGNIFICANCE: f64 = 0.01;

type Repeat = Result<Outcome, Crash>;

/// The repeats of one network, each policy's made when first needed.
pub struct Repeats {
    seed: u64,
    outcomes: HashMap<String, Vec<Repeat>>,
}

impl Repeats {
    pub fn of(seed: u64) -> Repeats {
        Repeats {
            seed,
            outcomes: HashMap::new(),
        }
    }

    /// Excuses `found` if the same happens in stock too, and about as often.
    pub fn weigh(&mut self, policy: &str, found: &mut Finding) {
        let is_alike = |run: &Repeat| match (run, found.subject) {
            (Ok(outcome), Some(subject)) => outcome.fails_at(subject),
            (Err(Crash::Abort(words)), None) => {
                source_line(words).is_some() && source_line(words) == source_line(&found.detail)
            }
            _ => false,
        };
        let (in_stock, stock_crashes) = self.count(STOCK, is_alike);
        let mut detail = format!("; in {REPEATS} repeats, stock {in_stock} times");
        if in_stock > 0 {
            let (failures, crashes) = self.count(policy, is_alike);
            detail += &format!(" and {policy} {failures}, with {crashes} crashes");
            if (crashes == 0 || stock_crashes > 0) && is_as_in_stock(failures, in_stock) {
                found.kind = Kind::AsInStock;
            }
        }
        found.detail += &detail;
    }

    /// The repeats that fail alike, and those that crash.
    fn count(&mut self, policy: &str, is_alike: impl Fn(&Repeat) -> bool) -> (u32, usize) {
        let run = |repeat| simulate(self.seed, policy, None, &[&format!("--repeat={repeat}")]);
        let outcomes = (self.outcomes.entry(policy.to_owned()))
            .or_insert_with(|| (1..=REPEATS).map(|it| run(it).result).collect());
        let failures = outcomes.iter().filter(|it| is_alike(it));
        let crashes = outcomes.iter().filter(|it| it.is_err());
        (failures.count() as u32, crashes.count())
    }
}

/// Where in ns-3 a run has aborted with these last `words`.
fn source_line(words: &str) -> Option<&str> {
    Some(words.rsplit_once("file=")?.1)
}

/// Whether stock fails too, and Fisher's exact test, one-sided, finds `failures` no more frequent.
pub fn is_as_in_stock(failures: u32, in_stock: u32) -> bool {
    let ways = |of: u32, chosen: u32| -> f64 {
        (0..chosen)
            .map(|it| f64::from(of.saturating_sub(it)) / f64::from(it + 1))
            .product()
    };
    let all = failures + in_stock;
    let as_uneven = (failures..=all).map(|ours| ways(REPEATS, ours) * ways(REPEATS, all - ours));
    in_stock > 0 && as_uneven.sum::<f64>() / ways(2 * REPEATS, all) >= SIGNIFICANCE
}
