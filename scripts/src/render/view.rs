//! What the user asked to see of some results: a format, and perhaps groups or chosen columns.

use anyhow::Result;

use super::data_table::Columns;
use super::layout::wording::STATION_UNIT;
use super::naming::{Filter, PolicyNames, look_up, rename};
use super::{Format, Table, group_table, layout};
use crate::error::bad_input;
use crate::keys::nearest::{is_comparison, normalized, or_nearest};
use crate::results::Row;

/// How results are shown.
#[derive(Clone, Debug, Default)]
pub(crate) struct View {
    pub format: Format,
    /// Whether there is a line for each flow of each group.
    pub per_group: bool,
    /// The only columns to show, in order; the usual ones if there are none.
    pub columns: Vec<String>,
    /// These two need chosen columns.
    pub filters: Vec<Filter>,
    pub renamings: Vec<String>,
}

impl View {
    /// The tables of `rows`. A chosen column that only the rows by group have asks for those.
    pub fn of_rows(&self, rows: &[Row]) -> Result<Vec<Table>> {
        if self.columns.is_empty() {
            return Ok(match (self.per_group, self.format.is_data()) {
                (false, _) => super::tables(rows, self.format),
                (true, true) => vec![group_table(rows)],
                (true, false) => layout::by_group(rows),
            });
        }
        let [by_class, by_group] = self.choices(rows);
        let of_groups = self.only_of_groups(&by_class, &by_group);
        let per_group = self.per_group || of_groups.is_some();
        for name in self.columns.iter().filter(|name| lacks(&by_group, name)) {
            if lacks(&by_class, name) {
                let others = (!per_group).then(|| by_class.keys()).into_iter().flatten();
                return Err(unknown(name, by_group.keys().chain(others)));
            } else if per_group {
                let cause = of_groups.filter(|_| !self.per_group);
                let cause = cause.map_or("--per-group".to_owned(), |name| format!("`{name}`"));
                return Err(bad_input(format!(
                    "--columns: `{name}` is of the rows by class, but {cause} is of those by group"
                )));
            }
        }
        let mut table = self.pick(if per_group { by_group } else { by_class })?;
        if per_group && table.keys().any(|key| key.contains("_mbps")) {
            table.note(format!("Load and throughput are in {STATION_UNIT}."));
        }
        Ok(vec![table])
    }

    /// Whether the table that programs get has a line for each group's flow.
    pub fn is_by_group(&self, rows: &[Row]) -> bool {
        let is_chosen = || {
            let [by_class, by_group] = self.choices(rows);
            self.only_of_groups(&by_class, &by_group).is_some()
        };
        self.per_group || !self.columns.is_empty() && is_chosen()
    }

    /// Every column of the rows by class, and of those by group.
    fn choices(&self, rows: &[Row]) -> [Table; 2] {
        let by_class = Columns::by_class(rows, !self.format.is_data());
        [by_class.all, Columns::by_group(rows).all]
    }

    fn only_of_groups(&self, by_class: &Table, by_group: &Table) -> Option<&String> {
        let mut names = (self.columns.iter()).chain(self.filters.iter().map(|(key, _)| key));
        names.find(|name| lacks(by_class, name) && !lacks(by_group, name))
    }

    /// The tables that `make` gives for a format. For programs it must give one with every column.
    pub fn of_tables(&self, make: impl FnOnce(Format) -> Vec<Table>) -> Result<Vec<Table>> {
        match self.columns.is_empty() {
            true => Ok(make(self.format)),
            false => make(Format::Csv)
                .into_iter()
                .map(|it| self.pick(it))
                .collect(),
        }
    }

    fn pick(&self, mut table: Table) -> Result<Table> {
        let mut names = Vec::new();
        for name in &self.columns {
            let known = spelling(&table, name).ok_or_else(|| unknown(name, table.keys()))?;
            if names.contains(&known) {
                return Err(bad_input(format!("--columns: `{name}` is named twice")));
            }
            names.push(known);
        }
        let mut fixed = self.filter(&mut table)?;
        let mut versus = table.values_of("versus");
        versus.retain(|_| names.iter().any(|name| is_comparison(name)));
        let mut picked = table.pick(&names, self.format.is_data());
        if let missing @ [_, ..] = &table.labels_missing_from(&names)[..] {
            let missing = missing.join(" and ");
            picked.caution(format!("Not shown: the lines also differ in {missing}."));
        }
        let in_captions = fixed.iter_mut().map(|(_, value)| value).chain(&mut versus);
        let shown = picked.names_mut().into_iter().chain(in_captions).collect();
        rename(shown, &self.renamings, &PolicyNames::new())?;
        if !fixed.is_empty() {
            let fixed = Vec::from_iter(fixed.iter().map(|(key, value)| format!("{key} = {value}")));
            picked.caption(format!("Only {}.", fixed.join(", ")));
        }
        if !versus.is_empty() {
            picked.caption(format!("Compared with {}.", versus.join(" or ")));
        }
        Ok(picked)
    }

    /// Lines go only now, so that those left keep their comparisons with them. Returns each key
    /// that is left with one value, as it was typed, and that value.
    fn filter(&self, table: &mut Table) -> Result<Vec<(&str, String)>> {
        // A key is spelt by what varies, which a filter changes.
        let spell = |(typed, _): &Filter| {
            spelling(table, typed).ok_or_else(|| {
                let hint = or_nearest(typed, table.keys());
                bad_input(format!("--where: there is no column `{typed}`{hint}"))
            })
        };
        let keys = self.filters.iter().map(spell).collect::<Result<Vec<_>>>()?;
        let mut fixed = Vec::new();
        for (key, (typed, wanted)) in keys.iter().zip(&self.filters) {
            let values = look_up((key, wanted), &table.values_of(key), &PolicyNames::new())?;
            table.keep_lines(key, &values);
            if let [value] = &values[..] {
                fixed.push((&**typed, value.clone()));
            }
        }
        Ok(fixed)
    }
}

/// What `table` calls the column `name`, whatever its letter case and hyphens. As in `nstr plot`,
/// a flow's or a policy's swept key may be cut to its last words, and then wins over a constant
/// of that name.
fn spelling(table: &Table, name: &str) -> Option<String> {
    let plain = normalized(name);
    let ending = format!(".{plain}");
    let is_meant = |key: &&str| normalized(key).ends_with(&ending) && table.varies(key);
    let inner = (table.keys()).filter(|key| key.contains(".flows.") || key.contains("params."));
    let longer: Vec<_> = inner.filter(is_meant).collect();
    if let [key] = longer[..]
        && !table.varies(&plain)
    {
        return Some(key.to_owned());
    }
    let alike = table.keys().find(|key| normalized(key) == plain);
    let mut spellings = [Some(name), alike, Some(&plain)].into_iter().flatten();
    spellings.find(|it| table.has_column(it)).map(str::to_owned)
}

fn lacks(table: &Table, name: &str) -> bool {
    spelling(table, name).is_none()
}

fn unknown<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> anyhow::Error {
    bad_input(format!(
        "--columns: there is no column `{name}` (the first line of --format csv names them){}",
        or_nearest(name, known)
    ))
}
