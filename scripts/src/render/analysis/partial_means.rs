//! Warns of means that leave runs out. A run that delivers nothing has no delay, so the mean over
//! the others flatters a starved flow.

use std::collections::BTreeMap;

use super::measures::Measure;
use crate::render::layout::wording::plain;
use crate::results::Labelled;
use crate::results::breakdown::Line;

pub(super) const LEFT_OUT: &str = "means leave out the runs";

/// A point may have hundreds of starved stations.
const MOST_LINES_NAMED: usize = 4;

/// What to warn of at `point`, if any mean on its `lines` leaves out a run.
pub(super) fn warning<T>(
    point: &Labelled,
    line_keys: &[&str],
    lines: &[Line<T>],
    sections: &[&[Measure<T>]],
) -> Option<String> {
    let describe = |line| of_line(line_keys, line, sections, point.runs.len());
    let mut partial: Vec<String> = lines.iter().filter_map(describe).collect();
    if partial.is_empty() {
        return None;
    }
    if partial.len() > MOST_LINES_NAMED + 1 {
        let unnamed = partial.drain(MOST_LINES_NAMED..).count();
        partial.push(format!("likewise on {unnamed} more lines"));
    }
    Some(format!(
        "{LEFT_OUT} that have no such figure, as when nothing was delivered, and so may look too \
         good: {}",
        partial.join("; ")
    ))
}

/// `delay_mean_ms, delay_p99_ms from 1 of 4 runs for device mld0`
fn of_line<T>(
    line_keys: &[&str],
    Line { names, runs, .. }: &Line<T>,
    sections: &[&[Measure<T>]],
    all: usize,
) -> Option<String> {
    let mut by_count = BTreeMap::<usize, Vec<&str>>::new();
    for measure in sections.iter().copied().flatten() {
        if let Some(count) = measure.partial_mean_of(runs, all) {
            by_count.entry(count).or_default().push(measure.key());
        }
    }
    let means: Vec<_> = (by_count.iter())
        .map(|(count, keys)| format!("{} from {count} of {all} runs", keys.join(", ")))
        .collect();
    let names: Vec<_> = (line_keys.iter().zip(names))
        .map(|(key, name)| format!("{key} {}", plain(name)))
        .collect();
    let line = match names.is_empty() {
        true => "the total".to_owned(),
        false => names.join(", "),
    };
    (!means.is_empty()).then(|| format!("{} for {line}", means.join(" and ")))
}
