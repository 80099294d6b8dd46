//! Builds a scenario from one value of each key.

use std::collections::BTreeMap;

use nstr_core::scenario::{PolicyGroup, PolicySpec, Scenario, Traffic};
use serde_json::Value;

use crate::keys::address::Address;
use crate::keys::quantity::tidy;
use crate::keys::table::{Holder, Target};
use crate::keys::value::{Kind, SATURATED, typed};

/// A key whose value does not fit, and a sentence that says why.
pub(super) struct Misfit {
    pub key: String,
    pub message: String,
}

fn misfit(key: impl ToString, problem: impl std::fmt::Display) -> Misfit {
    let key = key.to_string();
    Misfit {
        message: format!("{key} {problem}"),
        key,
    }
}

/// A scenario in the making. A value overrides those set before it.
#[derive(Clone)]
pub(super) struct Draft {
    fields: Value,
    load: Option<Value>,
    traffic: Option<String>,
    policy: PolicySpec,
    ap_policy: PolicySpec,
    groups: BTreeMap<usize, (Option<u32>, PolicySpec)>,
}

impl Draft {
    /// A draft that gives `base` unless values are set. It takes `base`'s plain fields only.
    pub fn new(base: &Scenario) -> Draft {
        Draft {
            fields: serde_json::to_value(base).expect("a scenario is plain data"),
            load: None,
            traffic: None,
            policy: base.policy.clone(),
            ap_policy: PolicySpec::named(""),
            groups: BTreeMap::new(),
        }
    }

    pub fn set(&mut self, address: &Address, value: &Value) -> Result<(), Misfit> {
        match address.key.target {
            Target::Field(pointer) => self.set_field(pointer, value.clone()),
            Target::Nanoseconds(pointer) => self.set_field(pointer, nanoseconds(address, value)?),
            Target::Link(field) => {
                let is_name = address.key.kind == Kind::Band;
                let value = if is_name {
                    typed(value).into()
                } else {
                    value.clone()
                };
                for link in address.index.map_or(0..=1, |link| link..=link) {
                    self.set_field(&format!("/links/{link}/{field}"), value.clone());
                }
            }
            Target::Load => {
                self.traffic.take_if(|traffic| traffic == SATURATED);
                self.load = Some(value.clone());
            }
            Target::WarmUp => self.set_field("/warm_up_s", value.as_f64().into()),
            Target::Traffic => self.traffic = Some(typed(value)),
            Target::Categories => {
                self.set_field("/access_categories", typed(value).split('+').collect());
            }
            Target::GroupCount => self.group(address).0 = value.as_u64().map(|count| count as u32),
            Target::Policy(holder) => self.spec(holder, address).name = typed(value),
            Target::Parameter(holder) => {
                let name = address.parameter.clone().unwrap_or_default();
                self.spec(holder, address).params.insert(name, typed(value));
            }
            Target::Option(_) => {}
        }
        Ok(())
    }

    fn set_field(&mut self, pointer: &str, value: Value) {
        *self
            .fields
            .pointer_mut(pointer)
            .expect("a field of Scenario") = value;
    }

    fn group(&mut self, address: &Address) -> &mut (Option<u32>, PolicySpec) {
        let index = address.index.unwrap_or_default();
        self.groups
            .entry(index)
            .or_insert((None, PolicySpec::named("")))
    }

    fn spec(&mut self, holder: Holder, address: &Address) -> &mut PolicySpec {
        match holder {
            Holder::Stations => &mut self.policy,
            Holder::Ap => &mut self.ap_policy,
            Holder::Group => &mut self.group(address).1,
        }
    }

    /// The valid scenario, with its policies as they were typed.
    pub fn finish(self) -> Result<Scenario, Misfit> {
        let traffic = self.finished_traffic()?;
        let mut groups = Vec::new();
        for (index, (count, policy)) in self.groups {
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
        let scenario = Scenario {
            traffic,
            groups,
            policy: self.policy,
            ap_policy: Some(self.ap_policy).filter(|policy| !policy.name.is_empty()),
            ..serde_json::from_value(self.fields).expect("each kind of value fits its field")
        };
        scenario
            .validate()
            .map_err(|error| misfit(error.key, error.problem))?;
        Ok(scenario)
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

fn nanoseconds(address: &Address, microseconds: &Value) -> Result<Value, Misfit> {
    let time_ns = tidy(microseconds.as_f64().unwrap_or_default() * 1e3);
    if time_ns < 0.0 || time_ns.fract() != 0.0 {
        let problem = format!("is {microseconds} us, but must be 0 or more, in whole nanoseconds");
        return Err(misfit(address, problem));
    }
    Ok((time_ns as u64).into())
}
