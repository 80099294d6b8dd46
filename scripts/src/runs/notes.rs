//! What a reader of a sweep's figures must know, point by point.

use nstr_core::network::NetworkSpec;

use super::options::RunOptions;
use super::precision::Noisiest;
use crate::analysis::{FILLING, RunFigures, filling_queues_note};
use crate::keys::points::{point_names, warnings_at};
use crate::keys::reproduce_command;

/// One distinct network of a sweep, and how it went.
pub(super) struct Outcome<'a> {
    pub network: &'a NetworkSpec,
    pub attempted: u32,
    pub runs: &'a [RunFigures],
}

/// The warnings about `points`, each of which names its point.
pub(super) fn notes(points: &[Outcome], options: &RunOptions) -> Vec<String> {
    let names = point_names(&Vec::from_iter(points.iter().map(|point| point.network)));
    let about = |likewise: &str, trouble: &dyn Fn(&Outcome) -> Option<String>| {
        let troubles = points.iter().zip(&names).filter_map(|(point, name)| {
            let trouble = trouble(point)?;
            Some((format!("{name} ({})", options.engine.name()), trouble))
        });
        warnings_at(troubles, likewise)
    };
    [
        about("the precision was missed", &|it| imprecision(it, options)),
        about("a queue stalled", &stalls),
        about("runs had warnings", &own_warnings),
        about(FILLING, &|it| filling_queues_note(it.runs)),
    ]
    .concat()
}

fn imprecision(point: &Outcome, options: &RunOptions) -> Option<String> {
    let aim = (options.precision).filter(|_| point.attempted >= options.max_runs)?;
    let noisiest = Noisiest::of(point.runs).filter(|noisiest| noisiest.spread > aim)?;
    let widest = match noisiest.spread.is_finite() {
        true => format!(
            "the widest interval is \u{b1}{:.1}%,",
            100.0 * noisiest.spread
        ),
        false => "there is no interval yet".to_owned(),
    };
    Some(format!(
        "the cap of {} runs (--max-runs) came before a precision of {}%; {widest} on {}",
        options.max_runs,
        (aim * 100.0) as f32,
        noisiest.figure,
    ))
}

/// What the simulations had to say about themselves.
fn own_warnings(point: &Outcome) -> Option<String> {
    let mut warned = (point.runs.iter()).filter(|run| !run.warnings.is_empty());
    let first = warned.next()?;
    Some(format!(
        "{} of the runs had warnings, which `nstr analyze` lists. In the first, with seed {}: {}",
        1 + warned.count(),
        first.info.seed,
        first.warnings.join("; "),
    ))
}

fn stalls(point: &Outcome) -> Option<String> {
    let mut stalled = point.runs.iter().filter(|run| !run.stalls.is_empty());
    let first = stalled.next()?;
    Some(format!(
        "a queue stalled in {} of the runs. In the first, {}; to repeat it: {}",
        1 + stalled.count(),
        first.stalls[0],
        reproduce_command(point.network, first.info.seed, first.info.engine),
    ))
}
