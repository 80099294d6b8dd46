//! A Python policy's parameters. It declares them, and [`Params`] reads them as for any policy.

use nstr_policy::Params;

use super::convert::{FromPython, ToPython};
use super::object::{Object, Python};

pub(super) struct Parameter {
    name: String,
    help: String,
    kind: Kind,
}

/// Each with its default, and what it may be.
enum Kind {
    Integer(u32, [u32; 2]),
    Number(f64, [f64; 2]),
    DurationNs(u64, [u64; 2]),
    Flag(bool),
    Choice(String, Vec<String>),
    File,
}

impl FromPython for Parameter {
    fn from_python(object: &Object) -> Result<Parameter, String> {
        let [kind, name, help, default, allowed] = object.unpack()?;
        let name: String = name.extract()?;
        let read = || {
            let kind = match kind.extract::<String>()?.as_str() {
                "integer" => Kind::Integer(default.extract()?, allowed.extract()?),
                "number" => Kind::Number(default.extract()?, allowed.extract()?),
                "duration" => Kind::DurationNs(default.extract()?, allowed.extract()?),
                "flag" => Kind::Flag(default.extract()?),
                "choice" => Kind::Choice(default.extract()?, allowed.extract()?),
                _ => Kind::File,
            };
            Ok((kind, help.extract()?))
        };
        let (kind, help) =
            read().map_err(|reason: String| format!("its parameter `{name}`: {reason}"))?;
        Ok(Parameter { name, help, kind })
    }
}

impl Parameter {
    /// Its value among `params`, which hold `settings`. A file's is its path.
    pub fn read<'py>(
        &self,
        params: &mut Params,
        settings: &[(&str, &str)],
        py: Python<'py>,
    ) -> Result<Object<'py>, String> {
        let Parameter { name, help, kind } = self;
        match *kind {
            Kind::Integer(default, [low, high]) => {
                (params.integer(name, default, low..=high, help)).to_python(py)
            }
            Kind::Number(default, [low, high]) => {
                (params.number(name, default, low..=high, help)).to_python(py)
            }
            Kind::DurationNs(default, [low, high]) => {
                (params.duration_ns(name, default, low..=high, help)).to_python(py)
            }
            Kind::Flag(default) => params.flag(name, default, help).to_python(py),
            Kind::Choice(ref default, ref words) => {
                let options: Vec<_> = words.iter().map(|word| (&**word, &**word)).collect();
                (params.choice(name, &**default, &options, help)).to_python(py)
            }
            Kind::File => {
                let is_readable = params.file(name, help).is_some();
                let declared = params.declared().last().filter(|_| is_readable);
                let is_own = |key| declared.is_some_and(|param| param.is_named(key));
                let path = settings.iter().find(|(key, _)| is_own(key));
                path.map(|(_, path)| path.trim()).to_python(py)
            }
        }
    }
}
