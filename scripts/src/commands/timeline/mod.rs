//! `nstr timeline`: a picture of one window of a trace.

mod window;

use std::path::{Path, PathBuf};

use anyhow::Result;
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
    /// Draw only these devices, such as ap,mld0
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
    let find = |name: &String| {
        let wanted = Device::from_name(name.trim().as_bytes());
        let found = info
            .devices
            .iter()
            .find(|device| Some(device.name) == wanted);
        found.ok_or_else(|| {
            let known: Vec<String> = info.devices.iter().map(|d| d.name.to_string()).collect();
            bad_input(format!(
                "the run has no device `{name}`; it has {}",
                known.join(", ")
            ))
        })
    };
    names.iter().map(find).collect()
}
