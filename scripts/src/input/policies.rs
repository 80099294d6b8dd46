//! Makes the policies of a sweep loadable, and gives each the parameters that are its own.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use nstr_core::network::NetworkSpec;
use nstr_core::policy::{self, ParamInfo};
use nstr_core::scenario::PolicySpec;

use super::settings::Settings;
use crate::error::{exit_status, warn};
use crate::keys::nearest::or_nearest;
use crate::keys::table::Target;
use crate::toolchain;

/// A policy as the user named it.
struct Resolved {
    spec: PolicySpec,
    parameters: Vec<ParamInfo>,
}

/// The policies met so far. Each is built and loaded once, however many points use it.
#[derive(Default)]
pub(super) struct Policies {
    by_typed_name: BTreeMap<String, Resolved>,
    checked: BTreeSet<String>,
    /// The full key of each parameter of each policy, such as `ap_params.cap`.
    declared: BTreeSet<String>,
    /// The keys that some policy took.
    used: BTreeSet<String>,
}

impl Policies {
    /// Replaces each policy of `network` by its loadable form.
    pub fn prepare(&mut self, network: &mut NetworkSpec, settings: &Settings) -> Result<()> {
        let of_aps = network
            .bss
            .iter_mut()
            .map(|bss| ("bss", &bss.name, &mut bss.policy));
        let groups = network.stations.iter_mut();
        for (list, name, spec) in
            of_aps.chain(groups.map(|it| ("stations", &it.name, &mut it.policy)))
        {
            if let Some(spec) = spec {
                self.prepare_one(spec, &format!("{list}.{name}."), settings)?;
            }
        }
        let scenario = &mut network.cell;
        self.prepare_one(&mut scenario.policy, "", settings)?;
        if let Some(spec) = &mut scenario.ap_policy {
            self.prepare_one(spec, "ap_", settings)?;
        }
        for (index, group) in scenario.groups.iter_mut().enumerate() {
            self.prepare_one(&mut group.policy, &format!("groups.{index}."), settings)?;
        }
        Ok(())
    }

    fn prepare_one(
        &mut self,
        spec: &mut PolicySpec,
        prefix: &str,
        settings: &Settings,
    ) -> Result<()> {
        let policy_key = format!("{prefix}policy");
        if !self.by_typed_name.contains_key(&spec.name) {
            let resolved = resolve(&spec.name).map_err(|error| match exit_status(&error) {
                2 => settings.fault(&policy_key, format!("{error:#}")),
                _ => error,
            })?;
            self.by_typed_name.insert(spec.name.clone(), resolved);
        }
        let resolved = &self.by_typed_name[&spec.name];
        let typed = std::mem::replace(spec, resolved.spec.clone()).params;
        for parameter in &resolved.parameters {
            self.declared
                .insert(format!("{prefix}params.{}", parameter.name));
            let Some((name, value)) = typed.iter().find(|(name, _)| parameter.is_named(name))
            else {
                continue;
            };
            let key = format!("{prefix}params.{name}");
            let value = match settings.find(&key).filter(|_| parameter.is_file()) {
                Some(setting) => setting.place.full_path(value)?,
                None => value.clone(),
            };
            self.used.insert(key);
            spec.params.insert(parameter.name.clone(), value);
        }
        if self.checked.insert(format!("{spec:?}"))
            && let Err(error) = policy::load(spec)
        {
            let message = error.to_string();
            let culprit = spec.params.keys().find(|name| message.contains(*name));
            let key = culprit.map_or(policy_key, |name| format!("{prefix}params.{name}"));
            return Err(settings.fault(&key, message));
        }
        Ok(())
    }

    /// A parameter that no policy of the sweep has is a mistake.
    pub fn check_every_parameter_is_used(&self, settings: &Settings) -> Result<()> {
        for setting in &settings.list {
            let key = setting.address.to_string();
            if !matches!(setting.address.key.target, Target::Parameter(_))
                || self.used.contains(&key)
            {
                continue;
            }
            let (prefix, name) = key.split_once("params.").unwrap_or_default();
            let policy_key = format!("{prefix}policy");
            let owner = settings.find(&policy_key);
            let problem = match owner {
                None if !prefix.is_empty() => format!("`{key}` needs `{policy_key}`"),
                _ => format!("no chosen policy has a parameter `{name}`"),
            };
            if owner.is_some_and(|owner| owner.place.is_flag()) && !setting.place.is_flag() {
                // The flag has replaced the policy that the file's parameter was meant for.
                warn(format!("{}: {problem}, so it is left out", setting.place));
                continue;
            }
            let advice = match or_nearest(&key, &self.declared) {
                nearest if nearest.is_empty() => "; `nstr policy list` shows the parameters".into(),
                nearest => nearest,
            };
            return Err(setting.place.fault(format!("{problem}{advice}")));
        }
        Ok(())
    }
}

fn resolve(name: &str) -> Result<Resolved> {
    let spec = toolchain::resolve(&PolicySpec::named(name))?;
    let parameters = policy::load(&spec)?.info().params.clone();
    Ok(Resolved { spec, parameters })
}
