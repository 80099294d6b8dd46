//! A policy's description and the means to make it, whether it is compiled in or in a library.

use nstr_policy::{Definition, ParamInfo, configure, declared_params};

use super::instance::{Fault, Instance, Native, catch};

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
    /// See [`GuardedPolicy::sees_traffic`](super::GuardedPolicy::sees_traffic).
    pub sees_traffic: bool,
    pub create: Box<Create>,
}

impl Factory {
    /// That of a policy which uses only counters and busy states, so that the engines can save
    /// working out the rest.
    pub(super) fn of_plain<P: Definition>() -> Factory {
        Factory {
            sees_traffic: false,
            ..Factory::of::<P>()
        }
    }

    pub(super) fn of<P: Definition>() -> Factory {
        Factory {
            info: PolicyInfo {
                name: P::NAME.to_owned(),
                summary: P::SUMMARY.to_owned(),
                keeps_to_standard: P::KEEPS_TO_STANDARD,
                params: declared_params::<P>(),
            },
            version: concat!("built-in ", env!("CARGO_PKG_VERSION")).to_owned(),
            sees_traffic: true,
            create: Box::new(|settings| {
                let policy = catch(|| configure::<P>(settings))?.map_err(Fault::Invalid)?;
                Ok(Box::new(Native(policy)))
            }),
        }
    }
}
