//! `nstr timeline`: a picture of one window of a trace.

mod window;

use std::path::{Path, PathBuf};

use anyhow::Result;
use nstr_core::network::Station;
use nstr_core::trace::{Device, DeviceInfo, RunInfo};

use self::window::WindowChoice;
use super::output::print;
use crate::analysis::find_runs;
use crate::error::{bad_input, warn};
use crate::render::{self, figure::FileKind};
use crate::trace::RunTrace;

/// The arguments of `nstr timeline`.
#[derive(Clone, Debug, clap::Args)]
pub struct TimelineArgs {
    /// A run's folder, or a folder with only one run below it
    #[arg(value_hint = clap::ValueHint::AnyPath)]
    path: PathBuf,
    #[command(flatten)]
    window: WindowChoice,
    /// Draw only these devices or groups, such as ap,mld0
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    device: Vec<String>,
    /// The SVG file to write [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

/// Draws the window that `arguments` choose.
pub fn timeline(arguments: TimelineArgs) -> Result<()> {
    if let Some(kind) = arguments.out.as_deref().and_then(Path::extension)
        && ["png", "pdf", "jpg", "jpeg", "eps"]
            .iter()
            .any(|other| kind.eq_ignore_ascii_case(other))
    {
        return Err(bad_input(
            "--out: a timeline is SVG; name it .svg, and convert that with rsvg-convert",
        ));
    }
    let trace = RunTrace::open(&only_run(&arguments.path)?)?;
    let devices = chosen_devices(trace.info(), &arguments.device)?;
    let window = arguments.window.in_trace(&trace)?;
    let picture = render::timeline::picture(&trace, window, &devices)?;
    if trace.stands_alone() {
        warn("this trace has no run.json and no events, so holds and redraws are not drawn");
    }
    match &arguments.out {
        Some(path) => render::save_figure(path, picture.as_bytes(), FileKind::Svg),
        None => print(&picture),
    }
}

fn only_run(path: &Path) -> Result<PathBuf> {
    if !path.is_dir() {
        return Ok(path.to_owned());
    }
    match &find_runs(path)?[..] {
        [] => Ok(path.to_owned()),
        [only] => Ok(only.clone()),
        several => Err(bad_input(format!(
            "{} holds {} runs; name one, such as {}",
            path.display(),
            several.len(),
            several[0].display()
        ))),
    }
}

fn chosen_devices<'i>(info: &'i RunInfo, names: &[String]) -> Result<Vec<&'i DeviceInfo>> {
    if names.is_empty() {
        return Ok(info.devices.iter().collect());
    }
    let network = info.spec().and_then(|spec| spec.lower_unchecked().ok());
    let mut chosen = Vec::new();
    for name in names.iter().map(|name| name.trim()) {
        let stations = network.iter().flat_map(|network| &network.stations);
        let members = stations.filter(|it| it.group == name).map(Station::device);
        let wanted = Vec::from_iter(members.chain(Device::from_name(name.as_bytes())));
        let before = chosen.len();
        chosen.extend(info.devices.iter().filter(|it| wanted.contains(&it.name)));
        if chosen.len() == before {
            let known = Vec::from_iter(info.devices.iter().map(|it| it.name.to_string()));
            return Err(bad_input(format!(
                "the run has no device `{name}`; it has {}",
                known.join(", ")
            )));
        }
    }
    Ok(chosen)
}
