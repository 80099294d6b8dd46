//! A policy with checked parameters, which makes an instance for each device.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use nstr_policy::Definition;
use sha2::{Digest, Sha256};

use super::error::PolicyError;
use super::factory::{Factory, PolicyInfo};
use super::guard::GuardedPolicy;
use super::instance::{Fault, Instance};
use super::suggestion::suggest;

/// A policy with checked parameters.
#[derive(Clone)]
pub struct LoadedPolicy {
    factory: Arc<Factory>,
    params: BTreeMap<String, String>,
    version: String,
}

impl LoadedPolicy {
    /// A policy that is compiled into the calling program.
    pub fn of<P: Definition>(
        params: &BTreeMap<String, String>,
    ) -> Result<LoadedPolicy, PolicyError> {
        LoadedPolicy::new(Factory::of::<P>(), params)
    }

    /// The same code with other parameters.
    #[doc(hidden)]
    pub fn with_params(&self, params: &BTreeMap<String, String>) -> Result<Self, PolicyError> {
        LoadedPolicy::new(Arc::clone(&self.factory), params)
    }

    pub(super) fn new(
        factory: impl Into<Arc<Factory>>,
        params: &BTreeMap<String, String>,
    ) -> Result<LoadedPolicy, PolicyError> {
        let factory = factory.into();
        let loaded = LoadedPolicy {
            version: version_with_files(&factory, params),
            factory,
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
            Err(fault) => Err(refuse(fault.while_being_made())),
        }
    }

    /// Fresh state for one device, with a random stream that depends on `seed` alone.
    pub fn instantiate(&self, seed: u64) -> GuardedPolicy {
        let instance = self.create().unwrap_or_else(|fault| Box::new(fault));
        GuardedPolicy::new(&self.info().name, instance, self.factory.sees_traffic, seed)
    }

    /// What identifies its code: a built-in's release, or the SHA-256 of a library's file. That of each
    /// file among its parameters follows.
    pub fn version(&self) -> &str {
        &self.version
    }

    /// See [`GuardedPolicy::sees_traffic`].
    pub(crate) fn sees_traffic(&self) -> bool {
        self.factory.sees_traffic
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

/// A file that cannot be read is left out here, because the policy then refuses it.
fn version_with_files(factory: &Factory, params: &BTreeMap<String, String>) -> String {
    let mut version = factory.version.clone();
    for (key, path) in params {
        let is_file =
            (factory.info.params.iter()).any(|param| param.is_file() && param.is_named(key));
        if let Some(Ok(contents)) = is_file.then(|| std::fs::read(path.trim())) {
            version += &format!(", {key} {:x}", Sha256::digest(contents));
        }
    }
    version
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
