//! A picture of one window of a trace, with a lane for each device and link.

mod draw;
mod glyph;
mod scene;

use anyhow::Result;
use nstr_core::trace::{DeviceInfo, Window};

use self::scene::Scene;
use super::layout::wording;
use crate::analysis::excerpt;
use crate::error::bad_input;
use crate::results::{Grid, Point, Row, Source};
use crate::trace::RunTrace;

/// More marks than this make a file that browsers choke on, and a picture that nobody can read.
const MOST_MARKS: usize = 50_000;

/// The SVG of what `devices` did in `window`.
pub(crate) fn picture(trace: &RunTrace, window: Window, devices: &[&DeviceInfo]) -> Result<String> {
    let scene = Scene::new(window, devices, &excerpt(trace, window)?);
    let marks = scene.marks();
    if marks > MOST_MARKS {
        return Err(bad_input(format!(
            "the window holds {marks} things to draw, but the limit is {MOST_MARKS}; \
             shorten --length or choose fewer with --device"
        )));
    }
    let devices = trace.info().spec().as_ref().and_then(wording::device_key);
    Ok(draw::to_svg(
        &scene,
        &title(trace),
        devices.map(|key| format!("Devices: {key}.")),
        trace.info().window.end_ns,
    ))
}

/// `2 NSTR stations, 1 legacy station per link, policy wait. ns-3, seed 1.`
fn title(trace: &RunTrace) -> String {
    if trace.stands_alone() {
        return "A table of PPDUs.".to_owned();
    }
    let info = trace.info();
    let source = Source::from(info.engine);
    let point = info
        .spec()
        .as_ref()
        .map(Point::of_network)
        .unwrap_or_default();
    let setting = wording::setting(&Grid::of([&Row::new(point, source, |_| None)]));
    let origin = format!("{}, seed {}.", source.title(), info.seed);
    setting.map_or(origin.clone(), |setting| format!("{setting} {origin}"))
}
