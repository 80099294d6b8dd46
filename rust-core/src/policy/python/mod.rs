//! Policies in Python. No Python is looked for until one is opened.

mod capi;
mod convert;
mod instance;
mod interpreter;
mod object;
mod parameters;
mod records;

use std::path::Path;

use nstr_policy::{ParamInfo, Params};

pub use self::convert::{FromPython, ToPython};
use self::instance::InPython;
use self::interpreter::Interpreter;
use self::object::Kept;
pub use self::object::{Object, Python};
use self::parameters::Parameter;
use self::records::field;
use super::error::PolicyError;
use super::factory::{Factory, PolicyInfo};
use super::instance::{Fault, Instance};
use super::watchdog::Watched;

/// Whether `path` names a policy in Python.
pub fn is_python(path: &Path) -> bool {
    (path.extension()).is_some_and(|ending| ending.eq_ignore_ascii_case("py"))
}

pub(super) fn open(path: &Path) -> Result<Factory, PolicyError> {
    open_file(path).map_err(|reason| PolicyError::Library {
        path: path.to_owned(),
        reason,
    })
}

fn open_file(path: &Path) -> Result<Factory, String> {
    let path = std::fs::canonicalize(path).map_err(|error| error.to_string())?;
    let path = path.to_str().ok_or("its path is not UTF-8")?;
    Python::with(|py| {
        let loaded = py.host(c"load", [&path])?;
        let class = Class {
            name: field(&loaded.attribute(c"name")?, "NAME")?,
            parameters: loaded.attribute(c"params")?.extract()?,
            create: loaded.attribute(c"create")?.keep(),
        };
        Ok(Factory {
            info: PolicyInfo {
                name: class.name.clone(),
                summary: field(&loaded.attribute(c"summary")?, "SUMMARY")?,
                keeps_to_standard: loaded.attribute(c"keeps_to_standard")?.extract()?,
                params: class.declared(py),
            },
            version: loaded.attribute(c"version")?.extract()?,
            sees_traffic: true,
            create: Box::new(move |settings| Python::with(|py| class.instantiate(py, settings))),
        })
    })
}

/// The policy class of a file.
struct Class {
    name: String,
    parameters: Vec<Parameter>,
    create: Kept,
}

impl Class {
    fn declared(&self, py: Python) -> Vec<ParamInfo> {
        let mut params = Params::new(&[]);
        (self.parameters.iter()).for_each(|parameter| drop(parameter.read(&mut params, &[], py)));
        params.declared().to_vec()
    }

    fn instantiate(
        &self,
        py: Python,
        settings: &[(&str, &str)],
    ) -> Result<Box<dyn Instance>, Fault> {
        let mut params = Params::new(settings);
        let values = (self.parameters.iter()).map(|it| it.read(&mut params, settings, py));
        let values = values.collect::<Result<Vec<_>, _>>()?;
        params.finish().map_err(Fault::Invalid)?;
        let [policy, refusal] = self.create.bind(py).call([&&values[..]])?.unpack()?;
        if let Some(reason) = refusal.extract()? {
            return Err(Fault::Invalid(reason));
        }
        // The watchdog ends the process, which must not be the user's own interpreter.
        let is_ours = Interpreter::get().is_ok_and(Interpreter::is_embedded);
        let watched = is_ours.then(|| Watched::new(self.name.clone()));
        Ok(Box::new(InPython::new(policy, watched)?))
    }
}
