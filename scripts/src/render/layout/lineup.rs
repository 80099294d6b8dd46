//! The lines of a table of points: which row each shows, in what order, and under which keys.

use std::collections::{HashMap, HashSet};

use super::wording::{self, BASELINE};
use crate::render::{Cell, Column, Table};
use crate::results::{Grid, Row, Standing, Subject, standings};

/// Rows in the order of their points, with each STR baseline after the policies that share it.
pub(super) struct Lineup<'a> {
    pub lines: Vec<Line<'a>>,
    /// The points that the user asked for.
    pub subjects: Grid<'a>,
    /// Those and their baselines.
    pub all: Grid<'a>,
    keys: Vec<String>,
    with_source: bool,
}

pub(super) struct Line<'a> {
    pub standing: Standing<'a>,
    /// On a baseline's line, the row of one of its policies.
    stands_for: Option<&'a Row>,
    /// Lines that share a baseline have the same.
    pub group: usize,
}

impl<'a> Line<'a> {
    /// The row whose subjects this line is listed under.
    pub fn host(&self) -> &'a Row {
        self.stands_for.unwrap_or(self.standing.row)
    }

    /// What the host's `subject` is in this line's own row.
    pub fn own(&self, subject: &Subject) -> Option<Subject> {
        match self.stands_for {
            Some(host) => subject.in_baseline(host.point.network.as_ref()?),
            None => Some(subject.clone()),
        }
    }

    /// A baseline's line counts stations as its policies do, so that they are read together.
    fn key(&self, key: &str) -> Cell {
        let counts_stations = matches!(key, "mld" | "str_mld") || key.ends_with(".kind");
        match self.stands_for {
            Some(_) if key == "policy" => BASELINE.into(),
            Some(host) if counts_stations => host.point.value(key).into(),
            _ => self.standing.row.point.value(key).into(),
        }
    }
}

impl<'a> Lineup<'a> {
    pub fn of(grid: &Grid<'a>) -> Lineup<'a> {
        let standings = standings(&Vec::from_iter(grid.rows()));
        let used = standings.iter().filter_map(|one| one.baseline);
        let used: HashSet<*const Row> = used.map(std::ptr::from_ref).collect();
        let by_row = standings.iter().map(|it| (std::ptr::from_ref(it.row), it));
        let baselines: HashMap<_, _> = by_row.filter(|(row, _)| used.contains(row)).collect();
        let find = |row: &Row| baselines.get(&std::ptr::from_ref(row));
        let (mut groups, mut places) = (Vec::<Vec<&Standing>>::new(), HashMap::new());
        for one in standings.iter().filter(|one| find(one.row).is_none()) {
            // Different mixes of NSTR and STR stations may share a baseline, but not its line.
            let shared = (one.baseline).map(|it| (it.point.identity(), one.row.point.value("mld")));
            match shared.map(|shared| *places.entry(shared).or_insert(groups.len())) {
                Some(place) if place < groups.len() => groups[place].push(one),
                _ => groups.push(vec![one]),
            }
        }
        let mut lines: Vec<Line> = Vec::new();
        for (group, members) in groups.iter().enumerate() {
            let line = |standing: &Standing<'a>, stands_for| Line {
                standing: standing.clone(),
                stands_for,
                group,
            };
            lines.extend(members.iter().map(|one| line(one, None)));
            let mut sources = Vec::new();
            for one in members {
                if let Some(baseline) = one.baseline.and_then(find)
                    && !sources.contains(&one.row.source)
                {
                    sources.push(one.row.source);
                    lines.push(line(baseline, Some(one.row)));
                }
            }
        }
        let subjects = grid.filtered(|_, row| find(row).is_none());
        let mut keys = telling_keys(&subjects);
        if !baselines.is_empty() && !keys.iter().any(|key| key == "policy") {
            keys.insert(0, "policy".to_owned());
        }
        Lineup {
            lines,
            subjects,
            all: grid.clone(),
            keys,
            with_source: grid.sources().len() > 1,
        }
    }

    pub fn has_baseline(&self) -> bool {
        self.lines.iter().any(|line| line.stands_for.is_some())
    }

    /// The columns that say which row a line shows.
    pub fn label_columns(&self) -> Vec<Column> {
        let keys = self.keys.iter().map(|key| wording::key_column(key));
        keys.chain(self.with_source.then(|| Column::new("Source")))
            .collect()
    }

    pub fn labels(&self, line: &Line) -> Vec<Cell> {
        let source = line.standing.row.source.title();
        let keys = self.keys.iter().map(|key| line.key(key));
        keys.chain(self.with_source.then(|| source.into()))
            .collect()
    }

    /// Whether points differ in their number of runs, as under `--precision`.
    pub fn has_uneven_runs(&self) -> bool {
        wording::run_counts(&self.all).is_some_and(|(fewest, most)| fewest != most)
    }

    /// The lines that are compared with another, and what that is called.
    pub fn compared(&self) -> Option<(Vec<&Line<'a>>, String)> {
        let lines = Vec::from_iter(self.lines.iter().filter(|it| it.standing.versus.is_some()));
        let name = match &*lines.first()?.standing.versus.as_ref()?.name {
            BASELINE => format!("the {BASELINE}"),
            policy => format!("policy {policy}"),
        };
        Some((lines, name))
    }

    /// Adds the setting, `figures`, which says what they are, and how they were obtained.
    pub fn explain(&self, table: &mut Table, figures: String) {
        if let Some(setting) = wording::setting(&self.subjects) {
            table.caption(setting);
        }
        let origin = wording::origin(&self.all);
        table.caption(origin.map_or(figures.clone(), |it| format!("{figures} {it}")));
        if let Some(note) = wording::single_run_note(&self.all) {
            table.note(note);
        }
        if self.has_baseline() {
            table.note("The baseline is the same scenario with its NSTR stations made STR.");
        }
    }
}

/// The keys that vary, but for those that only repeat what a named group's keys say.
fn telling_keys(grid: &Grid) -> Vec<String> {
    let mut keys = grid.varying_keys();
    if grid.sites.iter().all(|site| site.point.has_named_groups()) {
        let is_count =
            |key: &str| ["mld", "str_mld", "emlsr_mld"].contains(&key) || key.ends_with("sld");
        let others = Vec::from_iter(keys.iter().copied().filter(|key| !is_count(key)));
        if grid.split_by(&others).len() == grid.split_by(&keys).len() {
            keys = others;
        }
        let is_policy = |key: &str| {
            let mut points = grid.sites.iter().map(|site| &site.point);
            points.all(|point| point.value(key) == point.value("policy"))
        };
        keys.retain(|&key| key == "policy" || !is_policy(key));
    }
    keys.into_iter().map(str::to_owned).collect()
}
