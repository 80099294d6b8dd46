//! What a report says of the airtime's bars, in sentences.

use super::airtime::{AIR, Percentages, Use, bar_name};
use super::sample::{Part, Sample, is_policy_key, split};
use super::words;
use crate::analysis::RunFigures;
use crate::analysis::pooled::Measured;
use crate::results::Labelled;

/// The bars of the last group, and its setting in brackets if there are others.
fn last_group<'s>(
    samples: &[&'s Sample<Percentages>],
    keys: &[String],
) -> (Vec<Part<'s, Percentages>>, String) {
    let others = &keys[usize::from(keys.first().is_some_and(|key| is_policy_key(key)))..];
    let Some(group) = split(samples, others).pop() else {
        return Default::default();
    };
    let setting = Some(words::describe(&group, others)).filter(|it| !it.is_empty());
    (
        split(&group, keys),
        setting.map_or(String::new(), |it| format!(" ({it})")),
    )
}

fn policy_of(bar: &[&Sample<Percentages>], keys: &[String]) -> String {
    let key = keys.first().filter(|key| is_policy_key(key));
    bar_name(bar, &Vec::from_iter(key.cloned()))
}

/// How each policy of the last group differs from its baseline, or else from the first, in words.
pub(super) fn differences(
    samples: &[&Sample<Percentages>],
    keys: &[String],
    points: &[Labelled],
) -> Vec<String> {
    let (mut bars, at) = last_group(samples, keys);
    if bars.len() < 2 {
        return Vec::new();
    }
    let reference = bars.remove(bars.iter().position(|bar| bar[0].is_baseline).unwrap_or(0));
    let sentence = |bar: &Part<Percentages>| {
        let [own, other] = [bar, &reference].map(|bar| policy_of(bar, keys));
        match shifts(points[bar[0].row].runs, points[reference[0].row].runs).join(", ") {
            none if none.is_empty() => format!("{own} against {other}{at}: no clear difference."),
            shifts => format!("{own} against {other}{at}, in points of airtime: {shifts}."),
        }
    };
    bars.iter().map(sentence).collect()
}

/// How often the stations of each policy of the last group let a turn pass, which takes no airtime.
pub(super) fn turns_passed(
    samples: &[&Sample<Percentages>],
    keys: &[String],
    points: &[Labelled],
) -> Option<String> {
    let (bars, at) = last_group(samples, keys);
    let phrase = |bar: &Part<Percentages>| {
        let classes = points[bar[0].row].runs.iter().flat_map(|run| &run.classes);
        let counts = classes
            .filter(|it| it.class == "mld")
            .map(|it| (it.figures.redraws, it.figures.attempts));
        let (redraws, attempts) = counts.fold((0, 0), |sum, it| (sum.0 + it.0, sum.1 + it.1));
        let percent = 100.0 * redraws as f64 / (redraws + attempts) as f64;
        (redraws + attempts > 0).then(|| format!("{} {percent:.0}%", policy_of(bar, keys)))
    };
    let phrases = Vec::from_iter(bars.iter().filter_map(phrase)).join(", ");
    (!phrases.is_empty()).then(|| {
        format!("Share of their turns at which NSTR stations drew a new counter rather than send{at}: {phrases}.")
    })
}

/// The uses whose mean over the links differs by more than a point and than its interval, largest
/// first. Runs are paired by seed.
fn shifts(runs: &[RunFigures], reference: &[RunFigures]) -> Vec<String> {
    let shift = |&(index, name, ..): &Use| {
        let percent = |run: &RunFigures| {
            let sum: f64 = run.airtime.iter().map(|link| link.air[index]).sum();
            100.0 * sum / run.airtime.len() as f64
        };
        let mean = |runs: &[RunFigures]| {
            Measured::mean(runs.iter().map(|run| (run.info.seed, percent(run))))
        };
        let shift = mean(runs)?.minus(&mean(reference)?);
        (shift.value.abs() > shift.ci95.unwrap_or(0.0).max(1.0)).then_some((shift.value, name))
    };
    let mut shifts: Vec<(f64, &str)> = AIR.iter().filter_map(shift).collect();
    shifts.sort_by(|a, b| b.0.abs().total_cmp(&a.0.abs()));
    let phrase = |(points, name): (f64, &str)| {
        format!(
            "{} {}",
            name.to_lowercase(),
            format!("{points:+.1}").replace('-', "−")
        )
    };
    shifts.into_iter().map(phrase).collect()
}
