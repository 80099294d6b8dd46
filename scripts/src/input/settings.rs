//! What the user set, from a file and from flags, and where each value came from.

use std::fmt::{self, Display};
use std::path::Path;

use anyhow::Result;
use serde_json::Value;

use super::names::Names;
use super::series::{looks_like_thousands, read_series};
use crate::error::bad_input;
use crate::keys::address::Address;
use crate::keys::entries::is_same_name;
use crate::keys::table::{Target, all_keys};

/// Where a value was typed.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Place {
    /// In a scenario file, as `name:line`.
    File(String),
    /// In this flag.
    Flag(String),
}

impl Place {
    /// The user's mistake at this place.
    pub fn fault(&self, message: impl Display) -> anyhow::Error {
        bad_input(format!("{self}: {message}"))
    }

    /// The full form of a path typed here, since a run may start in another folder.
    pub fn full_path(&self, typed: &str) -> Result<String> {
        let file = match self {
            Place::File(place) => place.rsplit_once(':').map(|(file, _line)| Path::new(file)),
            Place::Flag(_) => None,
        };
        let folder = file.and_then(Path::parent).unwrap_or(Path::new(""));
        Ok(std::path::absolute(folder.join(typed))?
            .to_string_lossy()
            .into_owned())
    }

    pub fn is_flag(&self) -> bool {
        matches!(self, Place::Flag(_))
    }
}

impl Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (Place::File(place) | Place::Flag(place)) = self;
        formatter.write_str(place)
    }
}

/// One key and its values, of which there is at least one.
#[derive(Clone, Debug)]
pub(super) struct Setting {
    pub address: Address,
    pub values: Vec<Value>,
    pub place: Place,
}

impl Setting {
    /// Reads `texts`, each a value, a list or a range.
    pub fn read(address: Address, texts: &[impl AsRef<str>], place: Place) -> Result<Setting> {
        let fault = |message: String| match place {
            Place::Flag(_) => place.fault(message),
            Place::File(_) => place.fault(format!("{address}: {message}")),
        };
        let mut values = Vec::new();
        for text in texts.iter().map(AsRef::as_ref) {
            let series = read_series(text, address.key.kind).map_err(fault)?;
            if series.len() > 1 && looks_like_thousands(text) {
                crate::error::warn(format!("{place}: `{text}` is read as a list of two values"));
            }
            values.extend(series);
            if values.len() > super::MAX_POINTS {
                return Err(fault(format!("the limit is {} values", super::MAX_POINTS)));
            }
        }
        match values.len() {
            0 => Err(fault("the list is empty".to_owned())),
            1 => Ok(Setting {
                address,
                values,
                place,
            }),
            _ if address.key.takes_list() => Ok(Setting {
                address,
                values,
                place,
            }),
            _ => Err(fault(
                "it takes one value, not a list or a range".to_owned(),
            )),
        }
    }
}

/// Keys whose values advance in step.
#[derive(Clone, Debug)]
pub(super) struct Together {
    pub addresses: Vec<Address>,
    pub place: Place,
}

impl Together {
    /// Reads the keys' names.
    pub fn read<'a>(names: impl IntoIterator<Item = &'a str>, place: Place) -> Result<Together> {
        let addresses = (names.into_iter().flat_map(|names| names.split(',')))
            .map(|name| Address::parse(name).map_err(|message| place.fault(message)))
            .collect::<Result<Vec<_>>>()?;
        if addresses.len() < 2 {
            return Err(place.fault("name at least two keys to vary together, such as mld,sld"));
        }
        Ok(Together { addresses, place })
    }
}

/// Everything that the user set.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    /// In the order in which they apply.
    pub(super) list: Vec<Setting>,
    pub(super) together: Vec<Together>,
}

impl Settings {
    /// Lets everything in `upper` override what is here.
    pub(super) fn overlay(&mut self, mut upper: Settings) -> Result<()> {
        let names = Names::of(self.list.iter().chain(&upper.list))?;
        for setting in &mut upper.list {
            names.respell(&mut setting.address, &setting.place)?;
        }
        for Together { addresses, place } in &mut upper.together {
            (addresses.iter_mut()).try_for_each(|address| names.respell(address, place))?;
        }
        upper.list.sort_by_key(|setting| setting.address.rank());
        for setting in upper.list {
            // Naming an entry again must not move it.
            if setting.address.is_name() && self.list.iter().any(|it| it.address == setting.address)
            {
                continue;
            }
            self.list
                .retain(|lower| !setting.address.covers(&lower.address));
            self.list.push(setting);
        }
        if !upper.together.is_empty() {
            self.together = upper.together;
        }
        Ok(())
    }

    pub(super) fn find(&self, name: &str) -> Option<&Setting> {
        self.list
            .iter()
            .find(|setting| setting.address.to_string() == name)
    }

    /// The values of the option `name`, or else its default, or else none.
    pub(crate) fn values(&self, name: &str) -> Vec<Value> {
        if let Some(setting) = self.find(name) {
            return setting.values.clone();
        }
        let key = all_keys()
            .find(|key| key.name == name)
            .expect("a key of the table");
        match key.target {
            Target::Option(Some(text)) => vec![key.kind.read(text).expect("a valid default")],
            _ => Vec::new(),
        }
    }

    /// The one value of the option `name`, or null.
    pub(crate) fn value(&self, name: &str) -> Value {
        self.values(name).into_iter().next().unwrap_or_default()
    }

    /// Whether the switch `name` is on.
    pub(crate) fn is_on(&self, name: &str) -> bool {
        self.value(name) == true
    }

    /// Whether the user set `name`.
    pub(crate) fn is_set(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    /// Whether the user set `name` on the command line.
    pub(crate) fn is_flagged(&self, name: &str) -> bool {
        self.find(name)
            .is_some_and(|setting| setting.place.is_flag())
    }

    /// The user's mistake about the key `name`, at the place that decided its value, if any.
    pub(crate) fn fault(&self, name: &str, message: impl Display) -> anyhow::Error {
        let culprit = Address::parse(name).ok().and_then(|address| {
            let overlaps = |other: &Address| other.covers(&address) || address.covers(other);
            // Of a key that an entry leaves out, the entry itself is the place.
            let is_entry = |other: &Address| {
                let mut names = other.entries.iter().zip(&address.entries);
                other.key.list() == address.key.list()
                    && names.all(|(one, other)| is_same_name(one, other))
            };
            let settings = || self.list.iter().rev();
            let own = settings().find(|it| match address.key.list() {
                Some(_) => it.address.key.name == address.key.name && is_entry(&it.address),
                None => overlaps(&it.address),
            });
            own.or_else(|| settings().find(|it| it.address.is_name() && is_entry(&it.address)))
        });
        match culprit {
            Some(setting) => setting.place.fault(message),
            None => bad_input(message),
        }
    }
}
