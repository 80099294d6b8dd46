//! Matches the names in keys with the BSSs, walls, groups and flows that there are.

use anyhow::Result;

use super::settings::{Place, Setting};
use crate::keys::address::Address;
use crate::keys::entries::{List, is_same_name};
use crate::keys::nearest::or_nearest;
use crate::keys::value::typed;

/// The entries that have been named so far: each one's list, and its name after its group's.
pub(super) struct Names(Vec<(List, Vec<String>)>);

impl Names {
    /// Those that `settings` name.
    pub fn of<'a>(settings: impl Iterator<Item = &'a Setting>) -> Result<Names> {
        let mut names = Names(Vec::new());
        let mut naming: Vec<_> = settings
            .filter(|setting| setting.address.is_name())
            .collect();
        naming.sort_by_key(|setting| setting.address.entries.len());
        for setting in naming {
            let (address, name) = (&setting.address, typed(&setting.values[0]));
            let (Some(list), Some((own, outer))) =
                (address.key.list(), address.entries.split_last())
            else {
                continue;
            };
            if !is_same_name(own, &name) {
                let noun = list.noun();
                return Err(setting
                    .place
                    .fault(format!("the {noun} `{own}` cannot be renamed `{name}`")));
            }
            let mut path = names.spell(list, outer, &setting.place)?;
            path.push(name);
            names.0.push((list, path));
        }
        Ok(names)
    }

    /// Spells the entries of `address` as they were named.
    pub fn respell(&self, address: &mut Address, place: &Place) -> Result<()> {
        if let Some(list) = address.key.list() {
            address.entries = self.spell(list, &address.entries, place)?;
        }
        Ok(())
    }

    /// A slip in a name must not make a new entry, so one that nobody has named is an error.
    fn spell(&self, list: List, typed: &[String], place: &Place) -> Result<Vec<String>> {
        let mut path: Vec<String> = Vec::new();
        for (&list, wanted) in list.path().iter().zip(typed) {
            let siblings = self
                .0
                .iter()
                .filter(|(own, names)| *own == list && names.starts_with(&path));
            let mut siblings = siblings.filter_map(|(_, names)| names.last());
            let all = siblings.clone();
            let Some(name) = siblings.find(|name| is_same_name(name, wanted)).cloned() else {
                let nearest = or_nearest(wanted, all);
                let key = Address::of_name(list, &typed[..=path.len()]);
                return Err(place.fault(format!(
                    "there is no {} `{wanted}` (--set {key}={wanted} would add one){nearest}",
                    list.noun()
                )));
            };
            path.push(name);
        }
        Ok(path)
    }
}
