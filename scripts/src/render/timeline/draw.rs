//! Places a scene on the page: lanes, a time axis and a legend of what appears.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use nstr_core::trace::{Device, Frame, Ppdu};
use svg::Node;
use svg::node::element::Group;

use super::glyph::{self, ALARM, Glyph, HALF_BAR};
use super::scene::{Lane, Scene};
use crate::analysis::Finding;
use crate::render::canvas::{self, Anchor, FONT_PX, GRID, INK, SMALL_FONT_PX};
use crate::render::font;
use crate::render::layout::wording::counted;

const PAGE_WIDTH: f64 = 900.0;
const LEFT: f64 = 112.0;
const RIGHT: f64 = PAGE_WIDTH - 20.0;
const TOP: f64 = 34.0;
const LANE_HEIGHT: f64 = 2.0 * HALF_BAR + 12.0;
const DEVICE_GAP: f64 = 8.0;

/// `scene` as an SVG document. The trace ends at `trace_end_ns`.
pub(super) fn to_svg(
    scene: &Scene,
    title: &str,
    note: Option<String>,
    trace_end_ns: u64,
) -> String {
    let mut sheet = Sheet {
        scene,
        trace_end_ns,
        drawing: Group::new(),
        used: BTreeSet::new(),
    };
    let (middles, bottom) = lane_middles(scene);
    sheet.time_axis(bottom);
    for (&(device, link), lane) in &scene.lanes {
        let y = middles[&(device, link)];
        sheet.lane_label(device, link, y, &middles);
        sheet.lane(lane, y);
    }
    // What reaches into other lanes goes on top of them all.
    for (&(device, link), lane) in &scene.lanes {
        let y = middles[&(device, link)];
        let partner = lane.partner.and_then(|other| middles.get(&(device, other)));
        for &time_ns in &lane.sync_starts_ns {
            let between = partner.map_or(y, |partner| (y + partner) / 2.0);
            sheet.instant(Glyph::SyncStart, time_ns, between, Glyph::SyncStart.label());
        }
        sheet.findings(lane, y);
    }
    let mut height = sheet.legend(bottom + 62.0);
    let line = |words: &str, y: f64| {
        let width = |words: &str| font::width_on_screen(words, FONT_PX);
        canvas::text(
            (10.0, y),
            Anchor::Start,
            &font::shortened(words, PAGE_WIDTH - 20.0, width),
        )
    };
    if let Some(note) = note {
        sheet.drawing = sheet.drawing.add(line(&note, height + 4.0));
        height += 16.0;
    }
    let page = canvas::page(PAGE_WIDTH, height, title)
        .add(glyph::definitions())
        .add(line(title, 16.0))
        .add(sheet.drawing);
    canvas::source(page)
}

/// The height of each lane's middle, and of the last one's lower edge.
fn lane_middles(scene: &Scene) -> (BTreeMap<(Device, u8), f64>, f64) {
    let mut middles = BTreeMap::new();
    let (mut y, mut previous) = (TOP, None);
    for &(device, link) in scene.lanes.keys() {
        if previous
            .replace(device)
            .is_some_and(|other| other != device)
        {
            y += DEVICE_GAP;
        }
        middles.insert((device, link), y + LANE_HEIGHT / 2.0);
        y += LANE_HEIGHT;
    }
    (middles, y + 4.0)
}

struct Sheet<'s> {
    scene: &'s Scene,
    trace_end_ns: u64,
    drawing: Group,
    used: BTreeSet<Glyph>,
}

impl Sheet<'_> {
    fn x(&self, time_ns: u64) -> f64 {
        let window = self.scene.window;
        let offset_ns = time_ns.clamp(window.start_ns, window.end_ns) - window.start_ns;
        LEFT + (RIGHT - LEFT) * offset_ns as f64 / window.duration_ns() as f64
    }

    fn place(&mut self, glyph: Glyph, spell_ns: &Range<u64>, y: f64, words: String) {
        let shape = glyph.draw(self.x(spell_ns.start), self.x(spell_ns.end), y);
        self.drawing.append(
            shape
                .set("class", glyph.class())
                .add(canvas::tooltip(&words)),
        );
        self.used.insert(glyph);
    }

    fn spell(&mut self, glyph: Glyph, spell_ns: &Range<u64>, y: f64, what: &str) {
        let length_us = spell_ns.end.saturating_sub(spell_ns.start) as f64 / 1e3;
        let words = format!("{what}: {length_us} µs from {} ns", spell_ns.start);
        self.place(glyph, spell_ns, y, words);
    }

    fn instant(&mut self, glyph: Glyph, time_ns: u64, y: f64, what: &str) {
        self.place(
            glyph,
            &(time_ns..time_ns),
            y,
            format!("{what} at {time_ns} ns"),
        );
    }

    fn time_axis(&mut self, bottom: f64) {
        let window = self.scene.window;
        let (unit, unit_ns) = match window.duration_ns() {
            0..2_000_000 => ("µs", 1e3),
            _ => ("ms", 1e6),
        };
        let span = window.duration_ns() as f64 / unit_ns;
        let step = canvas::round_step(span, 12.0);
        for index in 0..=(span / step + 1e-9) as u32 {
            let value = f64::from(index) * step;
            let x = LEFT + (RIGHT - LEFT) * value / span;
            let label = canvas::tick_label(value, step);
            self.drawing
                .append(canvas::line((x, TOP), (x, bottom), GRID).set("stroke-width", 0.7));
            self.drawing
                .append(canvas::line((x, bottom), (x, bottom + 4.0), INK));
            self.drawing.append(canvas::small_text(
                (x, bottom + 14.0),
                Anchor::Middle,
                &label,
            ));
        }
        self.drawing
            .append(canvas::line((LEFT, bottom), (RIGHT, bottom), INK));
        let label = format!("Time ({unit}) after {} s", window.start_ns as f64 / 1e9);
        let at = ((LEFT + RIGHT) / 2.0, bottom + 33.0);
        self.drawing
            .append(canvas::text(at, Anchor::Middle, &label));
    }

    fn lane_label(
        &mut self,
        device: Device,
        link: u8,
        y: f64,
        middles: &BTreeMap<(Device, u8), f64>,
    ) {
        if middles.range((device, 0)..(device, link)).next().is_none() {
            let name = canvas::text((10.0, y), Anchor::Start, &device.to_string());
            self.drawing.append(name.set("font-weight", "bold"));
        }
        let words = format!("link {link}");
        self.drawing
            .append(canvas::small_text((LEFT - 8.0, y), Anchor::End, &words));
        let floor = y + HALF_BAR;
        self.drawing.append(
            canvas::line((LEFT, floor), (RIGHT, floor), "#aaaaaa").set("stroke-width", 0.7),
        );
    }

    fn lane(&mut self, lane: &Lane, y: f64) {
        // A link that sends for as long as it is deaf loses nothing by it.
        let hidden = |deaf: &&Range<u64>| {
            let first = lane.ppdus.partition_point(|own| own.end_ns < deaf.end);
            lane.ppdus
                .get(first)
                .is_some_and(|own| own.start_ns <= deaf.start)
        };
        for deaf_ns in lane.deaf_ns.iter().filter(|deaf| !hidden(deaf)) {
            self.spell(Glyph::Deaf, deaf_ns, y, Glyph::Deaf.label());
        }
        for ppdu in &lane.ppdus {
            self.ppdu(ppdu, y);
        }
        for (glyph, spells) in [
            (Glyph::Hold, &lane.holds_ns),
            (Glyph::Unsynchronised, &lane.unsynchronised_ns),
        ] {
            spells
                .iter()
                .for_each(|spell| self.spell(glyph, spell, y, glyph.label()));
        }
        for (glyph, times) in [
            (Glyph::Redraw, &lane.redraws_ns),
            (Glyph::Skip, &lane.skips_ns),
        ] {
            times
                .iter()
                .for_each(|&time| self.instant(glyph, time, y, glyph.label()));
        }
    }

    fn ppdu(&mut self, ppdu: &Ppdu, y: f64) {
        // The trace does not know the fate of a broadcast, or of a PPDU that outlasts it.
        let settled = ppdu.receiver != Device::Broadcast && ppdu.end_ns <= self.trace_end_ns;
        let glyph = match ppdu.frame {
            _ if settled && ppdu.received_mpdus == 0 => Glyph::Lost,
            Frame::Data => Glyph::Data,
            _ => Glyph::Control,
        };
        let brief = format!("to {}", ppdu.receiver);
        let mpdus = counted(ppdu.mpdus.into(), "MPDU");
        let full = match ppdu.frame {
            Frame::Data if settled && (1..ppdu.mpdus).contains(&ppdu.received_mpdus) => {
                format!("{mpdus} {brief}, {} lost", ppdu.mpdus - ppdu.received_mpdus)
            }
            Frame::Data => format!("{mpdus} {brief}"),
            other => format!("{other} {brief}"),
        };
        self.spell(glyph, &(ppdu.start_ns..ppdu.end_ns), y, &full);
        let padding_start_ns = ppdu.end_ns.saturating_sub(ppdu.padding_ns);
        if ppdu.padding_ns > 0 && padding_start_ns < self.scene.window.end_ns {
            self.spell(
                Glyph::Padding,
                &(padding_start_ns..ppdu.end_ns),
                y,
                Glyph::Padding.label(),
            );
        }
        let (left, right) = (self.x(ppdu.start_ns), self.x(padding_start_ns));
        let fits =
            |words: &&String| font::width_on_screen(words, SMALL_FONT_PX) + 4.0 < right - left;
        if let Some(words) = [&full, &brief].into_iter().find(fits) {
            let text = canvas::small_text(((left + right) / 2.0, y - 0.5), Anchor::Middle, words);
            let colour = if glyph == Glyph::Control {
                "white"
            } else {
                INK
            };
            self.drawing
                .append(text.set("fill", colour).set("pointer-events", "none"));
        }
    }

    fn findings(&mut self, lane: &Lane, y: f64) {
        const RULE_FONT_PX: f64 = 9.5;
        let mut labelled_until = f64::NEG_INFINITY;
        for together in lane
            .findings
            .chunk_by(|a, b| (a.time_ns, a.avoidable) == (b.time_ns, b.avoidable))
        {
            let Finding {
                time_ns, avoidable, ..
            } = together[0];
            let glyph = if avoidable {
                Glyph::Violation
            } else {
                Glyph::Unavoidable
            };
            for finding in together {
                self.place(glyph, &(time_ns..time_ns), y, finding.to_string());
            }
            let rules: Vec<&str> = together.iter().map(|finding| finding.rule.name()).collect();
            let rules = rules.join(", ");
            let width = font::width_on_screen(&rules, RULE_FONT_PX);
            let left = (self.x(time_ns) - 5.0).min(PAGE_WIDTH - width);
            if avoidable && left > labelled_until {
                let text = canvas::text((left, y - HALF_BAR - 7.0), Anchor::Start, &rules);
                self.drawing
                    .append(text.set("font-size", RULE_FONT_PX).set("fill", ALARM));
                labelled_until = left + width + 4.0;
            }
        }
    }

    /// Draws the legend from `top` down, and gives the page's height.
    fn legend(&mut self, top: f64) -> f64 {
        let width = |glyph: &Glyph| 28.0 + font::width_on_screen(glyph.label(), SMALL_FONT_PX);
        let widths: Vec<f64> = self.used.iter().map(width).collect();
        let mut y = top;
        for (glyph, (left, line)) in self
            .used
            .iter()
            .zip(canvas::flow_into_lines(&widths, 12.0, PAGE_WIDTH))
        {
            y = top + 26.0 * line as f64;
            // Glyphs that sit above or below a lane are brought level with their words.
            let shift = match glyph {
                Glyph::Redraw | Glyph::Skip => -HALF_BAR - 3.0,
                Glyph::Hold => -5.5,
                Glyph::Unsynchronised => HALF_BAR + 3.0,
                _ => 0.0,
            };
            self.drawing
                .append(glyph.draw(left, left + 22.0, y + shift));
            self.drawing.append(canvas::small_text(
                (left + 28.0, y),
                Anchor::Start,
                glyph.label(),
            ));
        }
        y + 20.0
    }
}
