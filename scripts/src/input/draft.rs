//! Builds a network from one value of each key.

use std::collections::BTreeMap;

use nstr_core::network::{MAX_LINKS, NetworkSpec, StationKind, TrafficKind};
use nstr_core::scenario::{Band, PolicyGroup, PolicySpec, Scenario, Traffic};
use serde_json::{Value, json};

use super::settings::Setting;
use crate::keys::address::Address;
use crate::keys::defaults::{link_pointer, starting_point};
use crate::keys::entries::List;
use crate::keys::quantity::tidy;
use crate::keys::table::{Holder, Target};
use crate::keys::value::{Kind, SATURATED, typed};

/// The width of a 2.4 GHz link among three, if none is set.
const NARROW_WIDTH_MHZ: u32 = 20;

/// A key whose value does not fit, and a sentence that says why.
pub(super) struct Misfit {
    pub key: String,
    pub message: String,
}

pub(super) fn misfit(key: impl ToString, problem: impl std::fmt::Display) -> Misfit {
    let key = key.to_string();
    Misfit {
        message: format!("{key} {problem}"),
        key,
    }
}

/// The network with the `chosen` value of each setting, and `base`'s plain fields elsewhere. Its
/// policies are as they were typed, and its values are yet to be checked.
pub(super) fn network(
    base: &Scenario,
    chosen: &[(&Setting, &Value)],
) -> Result<NetworkSpec, Misfit> {
    let addresses = || chosen.iter().map(|(setting, _)| &setting.address);
    let has_groups = addresses().any(|address| address.key.list() == Some(List::Stations));
    let start = starting_point(base, link_count(chosen)?, has_groups);
    let mut draft = Draft {
        fields: serde_json::to_value(start).expect("a spec is plain data"),
        load: None,
        traffic: None,
        policy: base.policy.clone(),
        ap_policy: PolicySpec::named(""),
        groups: BTreeMap::new(),
        changed_flows: Vec::new(),
    };
    // Names come first, since their order is that of the entries.
    for is_name in [true, false] {
        for (setting, value) in chosen
            .iter()
            .filter(|(it, _)| it.address.is_name() == is_name)
        {
            draft.set(setting, value)?;
        }
    }
    let mut spec = draft.finish()?;
    let has_width = |link| {
        addresses().any(|it| it.key.name == "width" && it.index.is_none_or(|own| own == link))
    };
    let links = spec.cell.links.iter_mut().chain([&mut spec.third_link]);
    for (index, link) in links.enumerate().filter(|_| spec.link_count == 3) {
        if link.band == Band::Ghz2_4 && !has_width(index) {
            link.width_mhz = NARROW_WIDTH_MHZ;
        }
    }
    Ok(spec)
}

/// As it is set, or else three if a key is about a third link.
fn link_count(chosen: &[(&Setting, &Value)]) -> Result<usize, Misfit> {
    let addresses = chosen.iter().map(|(setting, _)| &setting.address);
    let last = (addresses.filter(|address| matches!(address.key.target, Target::Link(_))))
        .max_by_key(|address| address.index);
    let needed = last
        .and_then(|address| address.index)
        .map_or(0, |index| index + 1);
    let Some((setting, count)) = chosen
        .iter()
        .find(|(it, _)| it.address.key.name == "link_count")
    else {
        return Ok(needed.max(2));
    };
    let count = count.as_u64().unwrap_or_default() as usize;
    let is_narrowed = setting.values.len() > 1 || setting.place.is_flag();
    match last {
        Some(address) if needed > count && !is_narrowed => Err(misfit(
            address,
            format!("is set, but link_count is {count}"),
        )),
        _ => Ok(count),
    }
}

/// A network in the making. A value overrides those set before it.
struct Draft {
    fields: Value,
    load: Option<Value>,
    traffic: Option<String>,
    policy: PolicySpec,
    ap_policy: PolicySpec,
    groups: BTreeMap<usize, (Option<u32>, PolicySpec)>,
    /// The flows whose traffic a sweep or a flag changes. They lose the keys that no longer apply.
    changed_flows: Vec<Vec<String>>,
}

impl Draft {
    fn set(&mut self, setting: &Setting, value: &Value) -> Result<(), Misfit> {
        let address = &setting.address;
        match address.key.target {
            Target::Field(pointer) => self.set_field(&format!("/cell{pointer}"), value.clone()),
            Target::Network(pointer) => self.set_field(pointer, value.clone()),
            Target::Nanoseconds(pointer) => {
                self.set_field(&format!("/cell{pointer}"), nanoseconds(address, value)?);
            }
            Target::Link(field) => {
                let is_name = address.key.kind == Kind::Band;
                let value = if is_name {
                    typed(value).into()
                } else {
                    value.clone()
                };
                for link in address.index.map_or(0..MAX_LINKS, |link| link..link + 1) {
                    self.set_field(&link_pointer(link, field), value.clone());
                }
            }
            Target::Load => {
                self.traffic.take_if(|traffic| traffic == SATURATED);
                self.load = Some(value.clone());
            }
            Target::WarmUp => self.set_field("/cell/warm_up_s", value.as_f64().into()),
            Target::Traffic => self.traffic = Some(typed(value)),
            Target::Categories => {
                self.set_field("/cell/access_categories", typed(value).split('+').collect());
            }
            Target::GroupCount => self.group(address).0 = value.as_u64().map(|count| count as u32),
            Target::Entry(list, field) => self.set_entry(list, field, setting, value),
            Target::Policy(holder) | Target::Parameter(holder) => {
                self.set_policy(holder, address, typed(value))
            }
            Target::Option(_) => {}
        }
        Ok(())
    }

    fn set_field(&mut self, pointer: &str, value: Value) {
        *self
            .fields
            .pointer_mut(pointer)
            .expect("a field of NetworkSpec") = value;
    }

    fn set_entry(&mut self, list: List, field: &str, setting: &Setting, value: &Value) {
        let address = &setting.address;
        let is_saturated = field == "load_mbps" && value == SATURATED;
        if is_saturated
            || field == "traffic" && (setting.values.len() > 1 || setting.place.is_flag())
        {
            self.changed_flows.push(address.entries.clone());
        }
        let entry = self.entry(list, &address.entries);
        match address.key.kind {
            _ if address.is_name() => {}
            _ if is_saturated => entry[field] = Value::Null,
            Kind::Position | Kind::Links => {
                entry[field] = serde_json::from_str(&typed(value)).expect("a list of numbers");
            }
            _ => entry[field] = value.clone(),
        }
    }

    /// The entry of `list` that `names` lead to, which is made if need be.
    fn entry(&mut self, list: List, names: &[String]) -> &mut Value {
        let steps = list.path().iter().zip(names);
        steps.fold(&mut self.fields, |owner, (list, name)| {
            let entries = &mut owner[list.field()];
            if entries.is_null() {
                *entries = json!([]);
            }
            let entries = entries.as_array_mut().expect("a list");
            let known = entries.iter().position(|entry| entry["name"] == **name);
            let place = known.unwrap_or_else(|| {
                entries.push(json!({ "name": name }));
                entries.len() - 1
            });
            &mut entries[place]
        })
    }

    fn group(&mut self, address: &Address) -> &mut (Option<u32>, PolicySpec) {
        let index = address.index.unwrap_or_default();
        self.groups
            .entry(index)
            .or_insert((None, PolicySpec::named("")))
    }

    fn set_policy(&mut self, holder: Holder, address: &Address, text: String) {
        let change = |spec: &mut PolicySpec| match address.parameter.clone() {
            Some(name) => drop(spec.params.insert(name, text)),
            None => spec.name = text,
        };
        match holder {
            Holder::Stations => change(&mut self.policy),
            Holder::Ap => change(&mut self.ap_policy),
            Holder::Group => change(&mut self.group(address).1),
            Holder::Entry(list) => {
                let field = &mut self.entry(list, &address.entries)["policy"];
                let mut spec =
                    serde_json::from_value(field.take()).unwrap_or(PolicySpec::named(""));
                change(&mut spec);
                *field = json!(spec);
            }
        }
    }

    fn finish(self) -> Result<NetworkSpec, Misfit> {
        for (name, wall) in List::Walls.entries(&self.fields) {
            for (key, field) in [("from", "from"), ("to", "to"), ("loss", "loss_db")] {
                if wall[field].is_null() {
                    return Err(misfit(format!("walls.{name}.{key}"), "is missing"));
                }
            }
        }
        let (traffic, groups) = (self.finished_traffic()?, finished_groups(self.groups)?);
        let mut spec: NetworkSpec =
            serde_json::from_value(self.fields).expect("each kind of value fits its field");
        let is_unnamed = |policy: &mut PolicySpec| policy.name.is_empty();
        spec.cell = Scenario {
            traffic,
            groups,
            policy: self.policy,
            ap_policy: Some(self.ap_policy).filter(|policy| !policy.name.is_empty()),
            ..spec.cell
        };
        // What no device uses must not tell one point from another.
        let usual = NetworkSpec::default();
        if spec.link_count < 3 {
            spec.third_link = usual.third_link;
        }
        if spec.link_count < 2 {
            spec.cell.links[1] = usual.cell.links[1];
        }
        for bss in &mut spec.bss {
            bss.policy.take_if(is_unnamed);
        }
        for group in &mut spec.stations {
            group.policy.take_if(is_unnamed);
            if group.kind != StationKind::Nstr {
                (group.policy, group.pair) = (None, None);
            }
            for flow in &mut group.flows {
                if self
                    .changed_flows
                    .iter()
                    .any(|names| names == &[&*group.name, &*flow.name])
                {
                    let lacks_load = flow.traffic().has_load() && flow.load_mbps.is_none();
                    flow.traffic = Some(if lacks_load {
                        TrafficKind::Saturated
                    } else {
                        flow.traffic()
                    });
                    flow.drop_what_does_not_apply();
                }
            }
        }
        Ok(spec)
    }

    fn finished_traffic(&self) -> Result<Traffic, Misfit> {
        match (
            self.traffic.as_deref(),
            self.load.as_ref().map(Value::as_f64),
        ) {
            (Some(SATURATED), _) | (None, None) | (_, Some(None)) => Ok(Traffic::Saturated),
            (Some(kind), None) => Err(misfit("traffic", format!("is {kind}, which needs a load"))),
            (Some("poisson"), Some(Some(load_mbps))) => Ok(Traffic::Poisson { load_mbps }),
            (_, Some(Some(load_mbps))) => Ok(Traffic::Constant { load_mbps }),
        }
    }
}

fn finished_groups(
    drafts: BTreeMap<usize, (Option<u32>, PolicySpec)>,
) -> Result<Vec<PolicyGroup>, Misfit> {
    let mut groups = Vec::new();
    for (index, (count, policy)) in drafts {
        let missing = |key: &str| Misfit {
            key: format!(
                "groups.{index}.{}",
                if count.is_some() { "count" } else { "policy" }
            ),
            message: format!("groups.{}.{key} is missing", groups.len()),
        };
        let count = count
            .filter(|_| index == groups.len())
            .ok_or_else(|| missing("count"))?;
        if policy.name.is_empty() {
            return Err(missing("policy"));
        }
        groups.push(PolicyGroup { count, policy });
    }
    Ok(groups)
}

fn nanoseconds(address: &Address, microseconds: &Value) -> Result<Value, Misfit> {
    let time_ns = tidy(microseconds.as_f64().unwrap_or_default() * 1e3);
    if time_ns < 0.0 || time_ns.fract() != 0.0 {
        let problem = format!("is {microseconds} us, but must be 0 or more, in whole nanoseconds");
        return Err(misfit(address, problem));
    }
    Ok((time_ns as u64).into())
}
