//! Reads a scenario file.

use std::io::Read;
use std::path::Path;

use anyhow::Result;
use serde_json::Value;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::settings::{Place, Setting, Settings, Together};
use crate::error::{bad_input, warn};
use crate::keys::address::Address;
use crate::keys::entries::{List, is_same_name};
use crate::keys::nearest::normalized;
use crate::keys::quantity::{BYTES, DBM, MBPS, MEGAHERTZ, SECONDS, Unit};
use crate::keys::table::TOGETHER;
use crate::keys::value::Kind;
use crate::trace::open_text;

const MAX_FILE_BYTES: u64 = 1 << 20;
const MAX_KEYS: usize = 10_000;

/// The settings in the TOML file at `path`.
pub(super) fn read_file(path: &Path) -> Result<Settings> {
    let name = path.display();
    let is_unit = |unit: &Unit| unit.read(&format!("1 {name}")).is_ok();
    if !path.exists() && [SECONDS, MEGAHERTZ, MBPS, BYTES, DBM].iter().any(is_unit) {
        return Err(bad_input(format!(
            "there is no scenario file {name}; if that is a unit, join it to its number, as in 5{name}"
        )));
    }
    let mut bytes = Vec::new();
    open_text(path)?
        .take(MAX_FILE_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| bad_input(format!("cannot read the scenario file {name}: {error}")))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(bad_input(format!(
            "{name} is over 1 MiB, the limit for a scenario file"
        )));
    }
    // A comment in some old code page does no harm, and a value in one matches nothing.
    let settings = read_text(&String::from_utf8_lossy(&bytes), path)?;
    if settings.list.is_empty() {
        warn(format!("{name} sets no key"));
    }
    Ok(settings)
}

/// The settings in `text`, which came from `path`.
pub(super) fn read_text(text: &str, path: &Path) -> Result<Settings> {
    read_toml(text, Some(path))
}

/// The settings in `text`, which a program has passed in place of flags.
pub(super) fn read_inline(text: &str) -> Result<Settings> {
    read_toml(text, None)
}

fn read_toml(text: &str, path: Option<&Path>) -> Result<Settings> {
    let lines: Vec<String> = (text.replace("\r\n", "\n").split(['\n', '\r']))
        .map(with_bare_value_quoted)
        .collect();
    let text = lines.join("\n");
    let mut reader = Reader {
        text: &text,
        path,
        settings: Settings::default(),
    };
    let table = DeTable::parse(&text).map_err(|error| {
        let offset = error.span().map_or(0, |span| span.start);
        let line = lines
            .get(reader.line_at(offset) - 1)
            .map_or("", |line| line.trim());
        let shown: String = line.chars().take(80).collect();
        let advice = match line.contains(',') && !line.contains('[') {
            true => "; write a list as [1, 2] and a fraction as 1.5",
            false => "",
        };
        reader
            .place(offset, "the scenario")
            .fault(format!("{} in {shown:?}{advice}", error.message()))
    })?;
    reader.read_table("", table.get_ref())?;
    Ok(reader.settings)
}

/// People write `duration = 5s` and `sld = 2..7`. TOML wants quotes there, so add them.
///
/// Not where there is a comma, since `load = 2,5` may be one number or two.
fn with_bare_value_quoted(line: &str) -> String {
    // Text pasted from a page may have no-break spaces, which TOML does not know.
    let line = line
        .trim()
        .replace("\u{a0}=", " =")
        .replace("=\u{a0}", "= ");
    let statement = line.split('#').next().unwrap_or_default();
    let plain = |c: char| c.is_alphanumeric() || c.is_whitespace() || "._-+:/%\u{2212}".contains(c);
    match statement
        .split_once('=')
        .map(|(key, value)| (key.trim(), value.trim()))
    {
        Some((key, value)) if !value.is_empty() && key.chars().chain(value.chars()).all(plain) => {
            let quote = if DeValue::parse(value).is_ok() {
                ""
            } else {
                "\""
            };
            format!("{key} = {quote}{value}{quote}")
        }
        _ => line,
    }
}

struct Reader<'a> {
    text: &'a str,
    /// None where the text is no file's.
    path: Option<&'a Path>,
    settings: Settings,
}

impl Reader<'_> {
    fn line_at(&self, offset: usize) -> usize {
        let before = self.text.bytes().take(offset);
        before.filter(|&byte| byte == b'\n').count() + 1
    }

    fn place(&self, offset: usize, key: &str) -> Place {
        match self.path {
            Some(path) => Place::File(format!("{}:{}", path.display(), self.line_at(offset))),
            None => Place::Flag(key.to_owned()),
        }
    }

    fn read_table(&mut self, prefix: &str, table: &DeTable) -> Result<()> {
        let mut entries: Vec<_> = table.iter().collect();
        entries.sort_by_key(|(key, _)| key.span().start);
        for (key, value) in entries {
            let name = format!("{prefix}{}", key.get_ref());
            // An entry's name has been read before its other keys.
            if !Address::parse(&name).is_ok_and(|address| address.is_name()) {
                self.read_entry(&name, value.get_ref(), self.place(key.span().start, &name))?;
            }
        }
        Ok(())
    }

    fn read_entry(&mut self, name: &str, value: &DeValue, place: Place) -> Result<()> {
        if let Some(list) = List::named(name) {
            return self.read_list(list, name, value, place);
        }
        match value {
            DeValue::Table(table) => self.read_table(&format!("{name}."), table),
            DeValue::Array(items)
                if items.first().is_some_and(|item| item.get_ref().is_table()) =>
            {
                items.iter().enumerate().try_for_each(|(index, item)| {
                    self.read_entry(&format!("{name}.{index}"), item.get_ref(), place.clone())
                })
            }
            _ if normalized(name) == TOGETHER => self.read_together(value, place),
            _ => self.read_setting(name, value, place),
        }
    }

    /// Reads `[[stations]]` tables that hold their names, or `[stations.NAME]` tables.
    fn read_list(&mut self, list: List, path: &str, value: &DeValue, place: Place) -> Result<()> {
        let mut entries: Vec<(Option<&str>, &Spanned<DeValue>)> = match value {
            DeValue::Array(items) => items.iter().map(|item| (None, item)).collect(),
            DeValue::Table(table) => (table.iter())
                .map(|(key, item)| (Some(&**key.get_ref()), item))
                .collect(),
            _ => return Err(not_a_list(list, &place)),
        };
        entries.sort_by_key(|(_, item)| item.span().start);
        for (label, item) in entries {
            let DeValue::Table(table) = item.get_ref() else {
                return Err(not_a_list(list, &place));
            };
            let own = table
                .iter()
                .find(|(key, _)| normalized(key.get_ref()) == "name");
            let place = self.place(own.map_or(item.span(), |(key, _)| key.span()).start, path);
            let names = match (own, label) {
                (Some((_, name)), _) => texts(name.get_ref(), &place)?,
                (None, Some(label)) => vec![label.to_owned()],
                (None, None) => {
                    return Err(place.fault(format!("this {} needs a name", list.noun())));
                }
            };
            let label = label
                .or(names.first().map(String::as_str))
                .unwrap_or_default();
            let prefix = format!("{path}.{label}.");
            self.read_name(list, &prefix, &names, place)?;
            self.read_table(&prefix, table)?;
        }
        Ok(())
    }

    fn read_name(
        &mut self,
        list: List,
        prefix: &str,
        names: &[String],
        place: Place,
    ) -> Result<()> {
        let fault = |message: String| place.fault(message);
        (names
            .iter()
            .try_for_each(|name| Kind::Name.read(name).map(drop)))
        .map_err(fault)?;
        let address = Address::parse(&format!("{prefix}name")).map_err(fault)?;
        let is_same = |other: &Address| {
            let mut names = other.entries.iter().zip(&address.entries);
            other.key.name == address.key.name && names.all(|(one, other)| is_same_name(one, other))
        };
        if let Some(earlier) = self.settings.list.iter().find(|it| is_same(&it.address)) {
            let (noun, name) = (list.noun(), names.concat());
            return Err(fault(format!(
                "there is already a {noun} called `{name}`, at {}",
                earlier.place
            )));
        }
        self.add(Setting::read(address, names, place)?)
    }

    fn read_together(&mut self, value: &DeValue, place: Place) -> Result<()> {
        let nested = |item: &Spanned<DeValue>| item.get_ref().is_array();
        let groups: Vec<&DeValue> = match value {
            DeValue::Array(items) if items.iter().all(nested) => {
                items.iter().map(Spanned::get_ref).collect()
            }
            _ => vec![value],
        };
        for group in groups {
            let names = texts(group, &place)?;
            let together = Together::read(names.iter().map(String::as_str), place.clone())?;
            self.settings.together.push(together);
        }
        Ok(())
    }

    fn read_setting(&mut self, name: &str, value: &DeValue, place: Place) -> Result<()> {
        let address = Address::parse(name).map_err(|message| place.fault(message))?;
        if let Some(earlier) = self.settings.list.iter().find(|it| it.address == address) {
            return Err(place.fault(format!("`{address}` is already set at {}", earlier.place)));
        }
        let kind = address.key.kind;
        let texts = match kind {
            Kind::Position | Kind::Links => vec![bracketed(value, &place)?],
            _ => texts(value, &place)?,
        };
        let mut setting = Setting::read(address, &texts, place)?;
        (setting.values.iter_mut()).for_each(|value| self.anchor(kind, value));
        self.add(setting)
    }

    fn add(&mut self, setting: Setting) -> Result<()> {
        if self.settings.list.len() >= MAX_KEYS {
            return Err(
                (setting.place).fault(format!("a scenario file may set at most {MAX_KEYS} keys"))
            );
        }
        self.settings.list.push(setting);
        Ok(())
    }

    /// A relative path in a file starts from the file's folder.
    fn anchor(&self, kind: Kind, value: &mut Value) {
        let folder = self
            .path
            .and_then(Path::parent)
            .filter(|folder| *folder != Path::new(""));
        let (Some(folder), Some(text)) = (folder, value.as_str()) else {
            return;
        };
        let anchored = folder.join(text.strip_prefix("./").unwrap_or(text));
        let is_path = match kind {
            Kind::Path => true,
            Kind::Policy => {
                !nstr_core::policy::is_built_in(text)
                    && !text.starts_with("~/")
                    && (text.contains('/') || anchored.exists())
            }
            _ => false,
        };
        if is_path {
            *value = anchored.to_string_lossy().into();
        }
    }
}

fn not_a_list(list: List, place: &Place) -> anyhow::Error {
    let fields: Vec<&str> = list.path().iter().map(|list| list.field()).collect();
    place.fault(format!(
        "start each {} with [[{}]], in double brackets, and give it a name",
        list.noun(),
        fields.join(".")
    ))
}

/// A value whose arrays are part of it, as it would be typed after a flag.
fn bracketed(value: &DeValue, place: &Place) -> Result<String> {
    let DeValue::Array(items) = value else {
        return Ok(texts(value, place)?.concat());
    };
    let items = items.iter().map(|item| bracketed(item.get_ref(), place));
    Ok(format!(
        "[{}]",
        items.collect::<Result<Vec<_>>>()?.join(",")
    ))
}

/// A value, or each item of an array, as it would be typed after a flag.
fn texts(value: &DeValue, place: &Place) -> Result<Vec<String>> {
    let text = |value: &DeValue| match value {
        DeValue::String(text) => Ok(text.to_string()),
        DeValue::Integer(whole) => i128::from_str_radix(whole.as_str(), whole.radix())
            .map(|whole| whole.to_string())
            .map_err(|error| place.fault(error)),
        DeValue::Float(real) => Ok(real.as_str().to_owned()),
        DeValue::Boolean(on) => Ok(on.to_string()),
        other => Err(place.fault(format!(
            "expected a number, a name or a list of them, but found: {}",
            other.type_str()
        ))),
    };
    match value {
        DeValue::Array(items) => items.iter().map(|item| text(item.get_ref())).collect(),
        _ => Ok(vec![text(value)?]),
    }
}
