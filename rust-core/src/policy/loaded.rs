//! From a name and parameters to something that makes an instance for each device.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;
use std::sync::Arc;

use nstr_policy::{Definition, ParamInfo, configure, declared_params};

use super::instance::{Fault, Instance, Native, catch};
use super::spec::suggest;
use super::{GuardedPolicy, PolicyError, built_in, built_ins, library};
use crate::scenario::PolicySpec;

/// What a policy says of itself.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PolicyInfo {
    /// Its name.
    pub name: String,
    /// Its behaviour, in a sentence.
    pub summary: String,
    /// Whether it claims to keep to the NSTR rules.
    pub keeps_to_standard: bool,
    /// Its parameters.
    pub params: Vec<ParamInfo>,
}

type Create = dyn Fn(&[(&str, &str)]) -> Result<Box<dyn Instance>, Fault> + Send + Sync;

/// A policy whose parameters are not set yet.
pub(super) struct Factory {
    pub info: PolicyInfo,
    pub version: String,
    pub create: Box<Create>,
}

impl Factory {
    pub(super) fn of<P: Definition>() -> Factory {
        Factory {
            info: PolicyInfo {
                name: P::NAME.to_owned(),
                summary: P::SUMMARY.to_owned(),
                keeps_to_standard: P::KEEPS_TO_STANDARD,
                params: declared_params::<P>(),
            },
            version: concat!("built-in ", env!("CARGO_PKG_VERSION")).to_owned(),
            create: Box::new(|settings| {
                let policy = catch(|| configure::<P>(settings))?.map_err(Fault::Invalid)?;
                Ok(Box::new(Native(policy)))
            }),
        }
    }
}

/// A policy with checked parameters.
#[derive(Clone)]
pub struct LoadedPolicy {
    factory: Arc<Factory>,
    params: BTreeMap<String, String>,
}

/// Loads a built-in by name, whatever its letter case, or else a library by path, and checks the
/// parameters. Loading a library runs its code.
pub fn load(spec: &PolicySpec) -> Result<LoadedPolicy, PolicyError> {
    let path = Path::new(&spec.name);
    let factory = match built_in::find(&spec.name) {
        Some(factory) => factory,
        None if path.exists() || spec.name.contains(['/', '.']) => library::open(path)?,
        None => {
            let infos = built_ins();
            let names: Vec<&str> = infos.iter().map(|info| info.name.as_str()).collect();
            let hint = suggest(&spec.name, &names, "built-in policies");
            return Err(PolicyError::Unknown {
                name: spec.name.clone(),
                hint,
            });
        }
    };
    LoadedPolicy::new(factory, &spec.params)
}

impl LoadedPolicy {
    /// A policy that is compiled into the calling program.
    pub fn of<P: Definition>(
        params: &BTreeMap<String, String>,
    ) -> Result<LoadedPolicy, PolicyError> {
        LoadedPolicy::new(Factory::of::<P>(), params)
    }

    pub(super) fn new(
        factory: Factory,
        params: &BTreeMap<String, String>,
    ) -> Result<LoadedPolicy, PolicyError> {
        let loaded = LoadedPolicy {
            factory: Arc::new(factory),
            params: params.clone(),
        };
        let info = loaded.info();
        let refuse = |reason| PolicyError::Setup {
            policy: info.name.clone(),
            reason,
        };
        for key in params.keys() {
            if !info.params.iter().any(|param| param.is_named(key)) {
                let names: Vec<&str> = info
                    .params
                    .iter()
                    .map(|param| param.name.as_str())
                    .collect();
                let hint = suggest(key, &names, "parameters");
                return Err(refuse(format!("unknown parameter `{key}`; {hint}")));
            }
        }
        match loaded.create() {
            Ok(_) => Ok(loaded),
            Err(Fault::Invalid(reason)) => Err(refuse(reason)),
            Err(Fault::Panic(message)) => {
                Err(refuse(format!("it panicked while being made: {message}")))
            }
        }
    }

    /// Fresh state for one device, with a random stream that depends on `seed` alone.
    pub fn instantiate(&self, seed: u64) -> GuardedPolicy {
        let instance = self.create().unwrap_or_else(|fault| Box::new(fault));
        GuardedPolicy::new(&self.info().name, instance, seed)
    }

    /// What identifies its code: a built-in's release, or the SHA-256 of a library's file.
    pub fn version(&self) -> &str {
        &self.factory.version
    }

    /// What it says of itself.
    pub fn info(&self) -> &PolicyInfo {
        &self.factory.info
    }

    fn create(&self) -> Result<Box<dyn Instance>, Fault> {
        let settings: Vec<_> = self
            .params
            .iter()
            .map(|(key, value)| (&**key, &**value))
            .collect();
        (self.factory.create)(&settings)
    }
}

impl fmt::Debug for LoadedPolicy {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(
            formatter,
            "LoadedPolicy({}, {:?})",
            self.info().name,
            self.params
        )
    }
}
