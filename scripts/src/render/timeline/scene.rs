//! What happened in one window of a trace, gathered lane by lane.

use std::collections::BTreeMap;
use std::ops::Range;

use nstr_core::trace::{Device, DeviceInfo, Event, EventKind, Ppdu, Window};

use crate::analysis::{Excerpt, Finding};

/// One link of one device.
#[derive(Debug, Default)]
pub(super) struct Lane {
    /// The other link of its NSTR pair, if it is in one.
    pub partner: Option<u8>,
    pub ppdus: Vec<Ppdu>,
    pub deaf_ns: Vec<Range<u64>>,
    pub holds_ns: Vec<Range<u64>>,
    pub unsynchronised_ns: Vec<Range<u64>>,
    pub redraws_ns: Vec<u64>,
    pub skips_ns: Vec<u64>,
    pub sync_starts_ns: Vec<u64>,
    pub findings: Vec<Finding>,
    held_since_ns: Option<u64>,
    unsynchronised_since_ns: Option<u64>,
}

impl Lane {
    /// An event before `window` only tells what was going on when it began.
    fn add_event(&mut self, event: &Event, window: Window) {
        let now_ns = event.time_ns;
        let inside = (now_ns >= window.start_ns).then_some(now_ns);
        let ended = |since: &mut Option<u64>| Some(since.take()?..inside?);
        match event.kind {
            EventKind::Hold => _ = self.held_since_ns.get_or_insert(now_ns),
            EventKind::HoldEnd => self.holds_ns.extend(ended(&mut self.held_since_ns)),
            EventKind::SyncLost => _ = self.unsynchronised_since_ns.get_or_insert(now_ns),
            EventKind::SyncRegained => {
                let spell = ended(&mut self.unsynchronised_since_ns);
                self.unsynchronised_ns.extend(spell);
            }
            EventKind::Redraw => self.redraws_ns.extend(inside),
            EventKind::Skip => self.skips_ns.extend(inside),
            EventKind::SyncStart => self.sync_starts_ns.extend(inside),
        }
    }

    /// Ends the spells that outlast the window.
    fn close(&mut self, end_ns: u64) {
        let to_end = |since: &mut Option<u64>| Some(since.take()?..end_ns);
        self.holds_ns.extend(to_end(&mut self.held_since_ns));
        self.unsynchronised_ns
            .extend(to_end(&mut self.unsynchronised_since_ns));
    }
}

/// The lanes of one window, each device's links next to each other.
pub(super) struct Scene {
    pub window: Window,
    pub lanes: BTreeMap<(Device, u8), Lane>,
}

impl Scene {
    pub fn new(window: Window, devices: &[&DeviceInfo], excerpt: &Excerpt) -> Scene {
        let mut lanes = BTreeMap::new();
        for device in devices {
            for link in &device.links {
                let pair = device
                    .nstr
                    .map(|pair| pair.links)
                    .filter(|pair| pair.contains(&link.id));
                let partner = pair.and_then(|pair| pair.into_iter().find(|&id| id != link.id));
                lanes.insert(
                    (device.name, link.id),
                    Lane {
                        partner,
                        ..Lane::default()
                    },
                );
            }
        }
        let mut on_lane = |device, link, change: &dyn Fn(&mut Lane)| {
            lanes.get_mut(&(device, link)).into_iter().for_each(change);
        };
        for ppdu in &excerpt.ppdus {
            on_lane(ppdu.sender, ppdu.link, &|lane| lane.ppdus.push(*ppdu));
        }
        for spell in &excerpt.deaf_spells {
            on_lane(spell.device, spell.link, &|lane| {
                lane.deaf_ns.push(spell.start_ns..spell.end_ns)
            });
        }
        for event in &excerpt.events {
            on_lane(event.device, event.link, &|lane| {
                lane.add_event(event, window)
            });
        }
        for finding in &excerpt.findings {
            on_lane(finding.device, finding.link, &|lane| {
                lane.findings.push(*finding)
            });
        }
        lanes
            .values_mut()
            .for_each(|lane| lane.close(window.end_ns));
        Scene { window, lanes }
    }

    /// About how many things there are to draw.
    pub fn marks(&self) -> usize {
        let of_lane = |lane: &Lane| {
            lane.ppdus.len() + lane.holds_ns.len() + lane.redraws_ns.len() + lane.skips_ns.len()
        };
        self.lanes.values().map(of_lane).sum()
    }
}
