//! Warns programs' users of the percentiles that a table would mark.

use super::{Row, Subject};
use crate::analysis::pooled::Doubts;
use crate::keys::points::{point_names, warnings_at};

/// A network may have hundreds of flows.
const MOST_FIGURES_NAMED: usize = 4;

/// A warning for each of `rows` with a doubtful percentile under load, of a group or else a class.
pub(crate) fn caveat_warnings(rows: &[Row], by_group: bool) -> Vec<String> {
    let known = rows
        .iter()
        .filter(|row| row.runs.is_some())
        .filter_map(|row| Some((row, row.point.network.as_ref()?)));
    let (rows, networks): (Vec<_>, Vec<_>) = known.unzip();
    let troubles = (rows.into_iter().zip(point_names(&networks))).filter_map(|(row, name)| {
        let too_few = doubted(row, by_group, |doubts| doubts.too_few)
            .map(|figures| format!("there are too few packets, frames or runs for {figures}"));
        let undelivered = doubted(row, by_group, |doubts| doubts.undelivered)
            .map(|figures| format!("undelivered packets would raise {figures}"));
        let parts: Vec<String> = too_few.into_iter().chain(undelivered).collect();
        (!parts.is_empty()).then(|| (format!("{name} ({})", row.source.key()), parts.join("; ")))
    });
    warnings_at(troubles, "a p99 has a caveat")
}

fn doubted(row: &Row, by_group: bool, applies: fn(Doubts) -> bool) -> Option<String> {
    let mut names = Vec::new();
    for (subject, delivery) in &row.deliveries {
        let is_shown = subject.is_group() == by_group && delivery.has_load();
        let figures = delivery.figures.iter();
        let figures = figures.filter(|(_, figure)| is_shown && applies(figure.doubts));
        names.extend(figures.map(|(quantity, _)| match subject {
            Subject::Class(flow) => format!("{}_{}", flow.key(), quantity.key()),
            Subject::Group(flow) => format!("{} of {flow}", quantity.key()),
        }));
    }
    if names.len() > MOST_FIGURES_NAMED {
        let unnamed = names.drain(MOST_FIGURES_NAMED..).count();
        names.push(format!("and {unnamed} more"));
    }
    (!names.is_empty()).then(|| names.join(", "))
}
