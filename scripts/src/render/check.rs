//! Words the result of a check.

use super::{Format, Table};
use crate::runs::trial::{Kind, Problem, Trial};

const EXAMPLES_OF_EACH_KIND: usize = 3;

/// Each kind, its name in data, and its heading.
const KINDS: [(Kind, &str, &str); 4] = [
    (
        Kind::Failure,
        "failure",
        "Panics, impossible actions and hangs",
    ),
    (Kind::Violation, "violation", "Violations"),
    (Kind::Stall, "stall", "Stalls"),
    (Kind::NonDeterminism, "non_determinism", "Non-determinism"),
];

/// `outcomes` has the problems of each scenario that was tried.
pub(crate) fn summary(trial: &Trial, outcomes: &[Vec<Problem>], format: Format) -> String {
    let of_kind = |kind| {
        outcomes
            .iter()
            .flatten()
            .filter(move |problem| problem.kind == kind)
    };
    if format != Format::Table {
        let mut table = Table::with_keys(["problem", "seed", "detail", "command"]);
        for (kind, name, _) in KINDS {
            for Problem {
                seed,
                detail,
                command,
                ..
            } in of_kind(kind)
            {
                table.push(vec![
                    name.into(),
                    (*seed).into(),
                    detail.as_str().into(),
                    command.as_str().into(),
                ]);
            }
        }
        return table.render(format);
    }
    let (name, engine, tried) = (
        trial.policy.display_name(),
        trial.engine.name(),
        outcomes.len(),
    );
    let plural = if tried == 1 { "" } else { "s" };
    let mut text =
        format!("Checked {name} on {tried} random scenario{plural} in the {engine} engine.\n");
    for (kind, _, heading) in KINDS {
        text += &match of_kind(kind).count() {
            0 => format!("{heading}: none\n"),
            count => format!("{heading}: in {count} of {tried}\n"),
        };
        for Problem {
            seed,
            detail,
            command,
            ..
        } in of_kind(kind).take(EXAMPLES_OF_EACH_KIND)
        {
            text += &format!("  seed {seed}: {detail}\n    {command}\n");
        }
    }
    text
}
