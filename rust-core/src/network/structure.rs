//! Checks that a spec's parts fit together: its names, its counts and who is on which link.

use super::lower::is_same_name;
use super::{GroupSpec, MAX_LINKS, NetworkSpec, StationKind};
use crate::scenario::checks::{Checked, MAX_STATIONS, require, within};

const MAX_BSSS: usize = 256;
const MAX_FLOWS_PER_GROUP: usize = 16;

/// The groups that the cell's own stations form.
const CELL_GROUPS: [(&str, &str); 4] = [
    ("mld", "mld"),
    ("str", "str_mld"),
    ("emlsr", "emlsr_mld"),
    ("sld", "sld"),
];

impl NetworkSpec {
    pub(super) fn check_structure(&self) -> Checked {
        within("link_count", self.link_count, 1..=MAX_LINKS, "")?;
        require(self.bss.len() <= MAX_BSSS, "bss", || {
            format!(
                "has {} entries, but the limit is {MAX_BSSS}",
                self.bss.len()
            )
        })?;
        require(
            !self.cell.access_categories.is_empty(),
            "access_category",
            || "must name one or more of be, bk, vi and vo".to_owned(),
        )?;
        check_names("bss", self.bss.iter().map(|bss| &bss.name))?;
        check_names("walls", self.walls.iter().map(|wall| &wall.name))?;
        check_names("stations", self.stations.iter().map(|group| &group.name))?;
        let all_links: Vec<u8> = (0..self.link_count as u8).collect();
        for bss in &self.bss {
            let key = format!("bss.{}.links", bss.name);
            let links = bss.links.as_ref().unwrap_or(&all_links);
            check_among(&key, links, &all_links, "the network's links")?;
        }
        self.check_total()?;
        self.check_cell_fits_first_bss()?;
        (self.stations.iter()).try_for_each(|group| self.check_group_fits(group))
    }

    fn check_total(&self) -> Checked {
        use StationKind::{Emlsr, Legacy, Nstr, Str};
        let counts = [Nstr, Str, Emlsr, Legacy].map(|kind| u64::from(self.count(kind)));
        let total: u64 = counts.iter().sum();
        let key = match self.stations.iter().max_by_key(|group| group.count()) {
            Some(group) => format!("stations.{}.count", group.name),
            None => "mld".to_owned(),
        };
        require((1..=MAX_STATIONS.into()).contains(&total), &key, || {
            format!(
                "and the other counts make {total} stations, but there must be from 1 to {MAX_STATIONS}"
            )
        })
    }

    fn check_cell_fits_first_bss(&self) -> Checked {
        let (cell, links) = (&self.cell, self.links_of_bss(0));
        let legacy = self.links().iter().map(|link| link.sld).sum();
        let counts = [cell.mld, cell.str_mld, cell.emlsr_mld, legacy];
        for ((name, key), count) in CELL_GROUPS.into_iter().zip(counts) {
            require(count == 0 || key == "sld" || links.len() > 1, key, || {
                format!("is {count}, but a multi-link station needs an AP with two links or more")
            })?;
            let is_taken = (self.stations.iter()).any(|group| is_same_name(&group.name, name));
            require(count == 0 || !is_taken, key, || {
                format!("makes a group called `{name}`, so no other group can have that name")
            })?;
        }
        (0..).zip(self.links()).try_for_each(|(index, link)| {
            let key = format!("links.{index}.sld");
            require(link.sld == 0 || links.contains(&index), &key, || {
                format!(
                    "is {}, but the first BSS, which they join, is not on that link",
                    link.sld
                )
            })
        })
    }

    fn check_group_fits(&self, group: &GroupSpec) -> Checked {
        let key = |field: &str| format!("stations.{}.{field}", group.name);
        check_names(&key("flows"), group.flows.iter().map(|flow| &flow.name))?;
        require(
            group.flows.len() <= MAX_FLOWS_PER_GROUP,
            &key("flows"),
            || {
                format!(
                    "has {} entries, but the limit is {MAX_FLOWS_PER_GROUP}",
                    group.flows.len()
                )
            },
        )?;
        require(self.bss_of(group).is_some(), &key("bss"), || {
            let names: Vec<&str> = self.bss.iter().map(|bss| bss.name.as_str()).collect();
            let wanted = group.bss.as_deref().unwrap_or_default();
            match names.is_empty() {
                true => format!("is `{wanted}`, but there is no [[bss]]"),
                false => format!("is `{wanted}`, but the BSSs are {}", names.join(", ")),
            }
        })?;
        let of_bss = self.links_of_bss(self.bss_of(group).unwrap_or_default());
        let links = self.links_of_group(group);
        check_among(&key("links"), &links, &of_bss, "the links of its BSS")?;
        let culprit = key(if group.links.is_some() {
            "links"
        } else {
            "kind"
        });
        let is_legacy = group.kind == StationKind::Legacy;
        require(is_legacy == (links.len() == 1), &culprit, || {
            let need = match is_legacy {
                true => "a legacy station has one",
                false => {
                    "a multi-link station needs two or three; for one, write kind = \"legacy\""
                }
            };
            format!("leaves the stations on the links {links:?}, but {need}")
        })?;
        let Some(pair) = &group.pair else {
            return Ok(());
        };
        check_among(&key("pair"), pair, &links, "the stations' links")?;
        require(pair.len() == 2, &key("pair"), || {
            format!("is {pair:?}, but must be two links")
        })
    }
}

fn check_names<'a>(list: &str, names: impl Iterator<Item = &'a String> + Clone) -> Checked {
    names.clone().enumerate().try_for_each(|(index, name)| {
        let is_new = !names
            .clone()
            .take(index)
            .any(|earlier| is_same_name(earlier, name));
        require(is_new && !name.trim().is_empty(), list, || {
            format!("has the name `{name}` twice, or an empty one")
        })
    })
}

fn check_among(key: &str, links: &[u8], allowed: &[u8], what: &str) -> Checked {
    let is_valid = |(index, link)| allowed.contains(link) && !links[..index].contains(link);
    require(
        !links.is_empty() && links.iter().enumerate().all(is_valid),
        key,
        || format!("is {links:?}, but must be some of {what}, each once: {allowed:?}"),
    )
}
