//! Rows arranged by scenario point and source, as tables and figures need them.

use std::collections::{BTreeSet, HashMap, HashSet};

use serde_json::Value;

use super::{FlowClass, Point, Row, Source};

/// The rows of one point, at most one from each source.
#[derive(Clone, Debug)]
pub(crate) struct Site<'a> {
    pub point: Point,
    pub rows: Vec<&'a Row>,
}

impl<'a> Site<'a> {
    pub fn row(&self, source: Source) -> Option<&'a Row> {
        self.rows.iter().copied().find(|row| row.source == source)
    }

    /// The simulation that the errors of `source` are relative to.
    pub fn reference(&self, source: Source) -> Option<&'a Row> {
        source
            .references()
            .iter()
            .find_map(|&other| self.row(other))
    }
}

/// The points of a sweep, in their order.
#[derive(Clone, Debug)]
pub(crate) struct Grid<'a> {
    pub sites: Vec<Site<'a>>,
}

impl<'a> Grid<'a> {
    /// Rows of one point share a site, unless their source is already there.
    pub fn of(rows: impl IntoIterator<Item = &'a Row>) -> Grid<'a> {
        let mut sites: Vec<Site> = Vec::new();
        let mut by_point: HashMap<String, Vec<usize>> = HashMap::new();
        for row in rows {
            let indices = by_point.entry(row.point.identity()).or_default();
            let free = |index: &&usize| sites[**index].row(row.source).is_none();
            if let Some(&index) = indices.iter().find(free) {
                sites[index].rows.push(row);
            } else {
                indices.push(sites.len());
                sites.push(Site {
                    point: row.point.clone(),
                    rows: vec![row],
                });
            }
        }
        Grid { sites }
    }

    /// The same with only the rows that `keep` accepts.
    pub fn filtered(&self, keep: impl Fn(&Site, &Row) -> bool) -> Grid<'a> {
        let mut sites = self.sites.clone();
        for (site, whole) in sites.iter_mut().zip(&self.sites) {
            site.rows.retain(|row| keep(whole, row));
        }
        sites.retain(|site| !site.rows.is_empty());
        Grid { sites }
    }

    /// One grid for each combination of values of `keys`, in order of appearance.
    pub fn split_by(&self, keys: &[&str]) -> Vec<Grid<'a>> {
        let mut parts: Vec<Grid> = Vec::new();
        let mut indices: HashMap<Vec<&Value>, usize> = HashMap::new();
        for site in &self.sites {
            let values = keys.iter().map(|key| site.point.value(key)).collect();
            let index = *indices.entry(values).or_insert(parts.len());
            if index == parts.len() {
                parts.push(Grid { sites: Vec::new() });
            }
            parts[index].sites.push(site.clone());
        }
        parts
    }

    /// The different values of `key`, in order of appearance.
    pub fn values(&self, key: &str) -> Vec<&Value> {
        let mut seen = HashSet::new();
        let values = self.sites.iter().map(|site| site.point.value(key));
        values.filter(|&value| seen.insert(value)).collect()
    }

    pub fn rows(&self) -> impl Iterator<Item = &'a Row> + Clone {
        self.sites.iter().flat_map(|site| site.rows.iter().copied())
    }

    pub fn sources(&self) -> Vec<Source> {
        let sources: BTreeSet<Source> = self.rows().map(|row| row.source).collect();
        sources.into_iter().collect()
    }

    /// The flows that exist at some point.
    pub fn flows(&self) -> Vec<FlowClass> {
        let exists = |flow: &FlowClass| self.rows().any(|row| row.shown(*flow).is_some());
        FlowClass::ALL.iter().copied().filter(exists).collect()
    }

    /// Every key of any point, in order of appearance.
    pub fn keys(&self) -> Vec<&str> {
        let mut keys = Vec::new();
        for key in self.sites.iter().flat_map(|site| site.point.keys.keys()) {
            if !keys.contains(&key.as_str()) {
                keys.push(key.as_str());
            }
        }
        keys
    }

    /// The keys whose values differ between points.
    pub fn varying_keys(&self) -> Vec<&str> {
        let mut keys = self.keys();
        keys.retain(|key| self.common_value(key).is_none());
        keys
    }

    /// The value of `key`, if every point has the same.
    pub fn common_value(&self, key: &str) -> Option<&Value> {
        let mut values = self.sites.iter().map(|site| site.point.value(key));
        let first = values.next()?;
        values.all(|value| value == first).then_some(first)
    }
}
