//! Which row each simulated row is compared with: its STR baseline's, or another policy's.

use std::collections::HashMap;

use anyhow::Result;
use serde_json::Value;

use super::{Point, Row, Subject};
use crate::analysis::pooled::{Measured, Quantity};
use crate::error::bad_input;
use crate::keys::nearest::or_nearest;
use crate::keys::points::{BASELINE, are_baselines, baseline_places, is_policy_key};
use crate::keys::value::typed;

/// A row, and its place among the others of its sweep.
#[derive(Clone, Debug)]
pub(crate) struct Standing<'a> {
    pub row: &'a Row,
    /// Whether it is an STR baseline's.
    pub is_baseline: bool,
    /// Its STR baseline's row from the same source.
    pub baseline: Option<&'a Row>,
    /// What it is compared with.
    pub versus: Option<Versus<'a>>,
}

/// The row of the same source and setting under the policy, or baseline, that others are held to.
#[derive(Clone, Debug)]
pub(crate) struct Versus<'a> {
    pub row: &'a Row,
    pub name: String,
    is_baseline: bool,
}

impl Standing<'_> {
    /// Its own figure, and the one that it is compared with.
    pub fn pair(&self, subject: &Subject, quantity: Quantity) -> Option<[&Measured; 2]> {
        let other = self.versus.as_ref()?.row;
        Some([
            self.row.figure(subject, quantity)?,
            other.figure(&self.counterpart(subject)?, quantity)?,
        ])
    }

    /// What `subject` is in the row that this is compared with.
    pub fn counterpart(&self, subject: &Subject) -> Option<Subject> {
        match self.versus.as_ref()?.is_baseline {
            true => subject.in_baseline(self.row.point.network.as_ref()?),
            false => Some(subject.clone()),
        }
    }
}

/// The standing of each of `rows`. They are compared with the policy that [`choose_versus`] chose,
/// or else with their baselines, or else with the first policy.
pub(crate) fn standings<'a>(rows: &[&'a Row]) -> Vec<Standing<'a>> {
    let mut standings = with_baselines(rows);
    let is_chosen = rows.iter().any(|row| row.is_versus);
    if is_chosen || standings.iter().all(|one| one.baseline.is_none()) {
        compare_policies(&mut standings, is_chosen);
        return standings;
    }
    for one in (standings.iter_mut()).filter(|one| one.row.source.is_engine()) {
        one.versus = one.baseline.map(|row| Versus {
            row,
            name: BASELINE.to_owned(),
            is_baseline: true,
        });
    }
    standings
}

fn with_baselines<'a>(rows: &[&'a Row]) -> Vec<Standing<'a>> {
    let standing = |&row: &&'a Row| Standing {
        row,
        is_baseline: row.point.is_baseline(),
        baseline: None,
        versus: None,
    };
    let mut standings: Vec<Standing> = rows.iter().map(standing).collect();
    let mut by_source = HashMap::<_, (Vec<usize>, Vec<_>)>::new();
    for (at, row) in rows.iter().enumerate() {
        if let Some(network) = &row.point.network {
            let (places, networks) = by_source.entry(row.source.key()).or_default();
            places.push(at);
            networks.push(network);
        }
    }
    for (places, networks) in by_source.values() {
        let roles = (baseline_places(networks).into_iter()).zip(are_baselines(networks));
        for (&at, (baseline, is_baseline)) in places.iter().zip(roles) {
            standings[at].baseline = baseline.map(|index| rows[places[index]]);
            standings[at].is_baseline |= is_baseline;
        }
    }
    standings
}

fn compare_policies(standings: &mut [Standing], is_chosen: bool) {
    let takes_part = |one: &&mut Standing| one.row.runs.is_some() && one.row.point.has_nstr();
    let contenders: Vec<&mut Standing> = standings.iter_mut().filter(takes_part).collect();
    let rows: Vec<&Row> = contenders.iter().map(|one| one.row).collect();
    let points: Vec<&Point> = rows.iter().map(|row| &row.point).collect();
    let names = policy_names(&points);
    let first = rows.iter().position(|row| row.is_versus || !is_chosen);
    let Some(name) = first.map(|at| &names[at]) else {
        return;
    };
    // A parameter that only some policies have cannot be part of the setting that they share.
    // Nor is the folder, which only tells editions of one point apart.
    let is_setting =
        |key: &&String| !is_policy_key(key) && !key.contains("params.") && *key != "folder";
    let setting = |row: &Row| {
        let keys = row.point.keys.iter().filter(|(key, _)| is_setting(key));
        format!("{:?}", (row.source, Vec::from_iter(keys)))
    };
    let mut candidates = HashMap::<String, Vec<&Row>>::new();
    for (&row, _) in rows.iter().zip(&names).filter(|(_, own)| *own == name) {
        candidates.entry(setting(row)).or_default().push(row);
    }
    for (one, _) in (contenders.into_iter().zip(&names)).filter(|(_, own)| *own != name) {
        let Some(alike) = candidates.get(&setting(one.row)) else {
            continue;
        };
        let point = &one.row.point;
        let agrees = |row: &&&Row| {
            let own = |(key, value): (&String, &Value)| {
                point.value(key).is_null() || point.value(key) == value
            };
            parameters(&row.point).all(own)
        };
        one.versus = alike.iter().find(agrees).map(|&row| {
            let unshared = parameters(&row.point).filter(|(key, _)| point.value(key).is_null());
            let varies = |(key, value): &(&String, &Value)| {
                alike.iter().any(|other| other.point.value(key) != *value)
            };
            let unshared =
                (unshared.filter(varies)).map(|(key, it)| format!(" {key}={}", typed(it)));
            Versus {
                row,
                name: name.clone() + &unshared.collect::<String>(),
                is_baseline: false,
            }
        });
    }
}

fn parameters(point: &Point) -> impl Iterator<Item = (&String, &Value)> {
    (point.keys.iter()).filter(|(key, value)| key.contains("params.") && !value.is_null())
}

/// What tells the policies of each of `points` from the others': `wait`, or `wait+async` where the
/// AP's or a group's vary too.
fn policy_names(points: &[&Point]) -> Vec<String> {
    let mut keys: Vec<&String> = Vec::new();
    for key in points.iter().flat_map(|point| point.keys.keys()) {
        if is_policy_key(key) && !keys.contains(&key) {
            keys.push(key);
        }
    }
    keys.retain(|key| (points.iter()).any(|point| point.value(key) != points[0].value(key)));
    let name = |point: &&Point| {
        let mut names = Vec::from_iter(keys.iter().filter_map(|key| point.value(key).as_str()));
        names.dedup();
        names.join("+")
    };
    points.iter().map(name).collect()
}

/// Makes `wanted`, a policy of `rows` or `baseline`, the one that the others are compared with.
pub(crate) fn choose_versus(rows: &mut [Row], wanted: &str) -> Result<()> {
    let has_baseline = rows.iter().any(|row| row.point.is_baseline());
    if has_baseline && ["baseline", BASELINE].contains(&wanted) {
        return Ok(());
    }
    let rows = Vec::from_iter(rows.iter_mut().filter(|row| row.point.has_nstr()));
    let names = policy_names(&Vec::from_iter(rows.iter().map(|row| &row.point)));
    if !names.iter().any(|name| name == wanted) {
        let mut choices = Vec::from_iter(has_baseline.then_some("baseline"));
        for name in names.iter().filter(|name| !name.is_empty()) {
            if !choices.contains(&name.as_str()) {
                choices.push(name);
            }
        }
        return Err(bad_input(match &choices[..] {
            [] => format!(
                "nothing can be compared with `{wanted}`: list several policies, or add --baseline"
            ),
            _ => format!(
                "`{wanted}` is not one of {}{}",
                choices.join(", "),
                or_nearest(wanted, &choices)
            ),
        }));
    }
    for (row, name) in rows.into_iter().zip(&names) {
        row.is_versus = name == wanted;
    }
    Ok(())
}
