//! Says in words what reproduces and what does not. Every result in the text comes from the rows.

use crate::render::table::digits::{difference, number};
use crate::results::{Estimate, FlowClass, Grid, Site, Source};

use FlowClass::{MldDl, MldUl, SldDl, SldUl};
use Source::{PaperModel, PaperPreset, PublishedAnalysis, PublishedSimulation, RefinedModel};

/// The paper gives its analysis of the NSTR uplink only as this range, in Mbit/s.
const PUBLISHED_MLD_UL_MBPS: [f64; 2] = [7e-6, 2.47e-3];

/// One paragraph for each finding that the rows allow. `engine` made our simulated rows.
pub(super) fn paragraphs(grid: &Grid, engine: Source) -> Vec<String> {
    let findings = Findings { grid, engine };
    let paragraphs = [
        findings.legacy_uplink(),
        findings.nstr_uplink(),
        findings.downlink(),
        findings.published_analysis(),
        findings.published_downlink_analysis(),
        findings.published_error(),
        findings.model(PaperModel),
        findings.model(RefinedModel),
    ];
    paragraphs.into_iter().flatten().collect()
}

/// The figures of two sources for one flow at one point.
struct Pair<'g> {
    site: &'g Site<'g>,
    flow: FlowClass,
    value: Estimate,
    reference: Estimate,
}

impl Pair<'_> {
    fn gap_mbps(&self) -> f64 {
        (self.value.mean - self.reference.mean).abs()
    }

    fn place(&self) -> String {
        let [mld, sld] = ["mld", "sld"].map(|key| self.site.point.value(key));
        format!("{mld} NSTR and {sld} legacy stations")
    }
}

struct Findings<'g> {
    grid: &'g Grid<'g>,
    engine: Source,
}

fn extremes(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    let pairs = values.into_iter().map(|value| (value, value));
    pairs.reduce(|(low, high), (value, _)| (low.min(value), high.max(value)))
}

fn span(values: impl IntoIterator<Item = f64>) -> Option<String> {
    extremes(values).map(|(low, high)| format!("{} to {}", number(low), number(high)))
}

/// `2.1% on average (from -3.0% to +1.2%)`.
fn errors(pairs: &[Pair]) -> Option<String> {
    let error = |pair: &Pair| pair.reference.error_pct(pair.value.mean);
    let errors: Vec<f64> = pairs.iter().filter_map(error).collect();
    let (low, high) = extremes(errors.iter().copied())?;
    let mean = errors.iter().map(|error| error.abs()).sum::<f64>() / errors.len() as f64;
    let (low, high) = (difference(low), difference(high));
    Some(format!("{mean:.1}% on average (from {low} to {high})"))
}

fn largest_gap(pairs: &[Pair]) -> Option<String> {
    extremes(pairs.iter().map(Pair::gap_mbps)).map(|(_, gap)| number(gap))
}

/// One unit in the last digit of a printed figure.
fn last_digit(printed: f64) -> f64 {
    let text = printed.to_string();
    let places = text.split_once('.').map_or(1, |(_, digits)| digits.len());
    0.1f64.powi(places as i32)
}

impl<'g> Findings<'g> {
    fn pairs(&self, source: Source, reference: Source, flows: &[FlowClass]) -> Vec<Pair<'g>> {
        let pair = |site: &'g Site, flow| {
            Some(Pair {
                site,
                flow,
                value: site.row(source)?.shown(flow)?,
                reference: site.row(reference)?.shown(flow)?,
            })
        };
        let of_flow = |&flow| {
            self.grid
                .sites
                .iter()
                .filter_map(move |site| pair(site, flow))
        };
        flows.iter().flat_map(of_flow).collect()
    }

    fn means(&self, source: Source, flow: FlowClass) -> impl Iterator<Item = f64> {
        let rows = self.grid.rows().filter(move |row| row.source == source);
        rows.filter_map(move |row| Some(row.shown(flow)?.mean))
    }

    fn legacy_uplink(&self) -> Option<String> {
        let pairs = self.pairs(self.engine, PublishedSimulation, &[SldUl]);
        let spread = |part: &Grid| {
            let published = part.rows().filter(|row| row.source == PublishedSimulation);
            let (low, high) = extremes(published.filter_map(|row| Some(row.shown(SldUl)?.mean)))?;
            Some(100.0 * (high - low) / low)
        };
        let (_, spread) = extremes(self.grid.split_by(&["sld"]).iter().filter_map(spread))?;
        Some(format!(
            "Legacy uplink. Over {} points, our simulation differs from the paper's by {}. One set \
             of parameters serves every point. The paper does not give its A-MPDU length, so ours \
             was chosen to suit these figures: their trend is a test, but not their level. \
             For scale, the paper's own figures for one number \
             of legacy stations differ by up to {spread:.1}% between its experiments.",
            pairs.len(),
            errors(&pairs)?,
        ))
    }

    fn nstr_uplink(&self) -> Option<String> {
        Some(format!(
            "NSTR uplink. Wherever the paper gives a simulated figure, it is zero. Ours run from \
             {} Mbit/s, beside a legacy uplink of {}. A station may send only when both links are \
             idle together, which is rare but not impossible, so a short run can see nothing.",
            span(self.means(self.engine, MldUl))?,
            span(self.means(self.engine, SldUl))?,
        ))
    }

    fn downlink(&self) -> Option<String> {
        let pairs = self.pairs(self.engine, PublishedSimulation, &[SldDl, MldDl]);
        let of_legacy = || pairs.iter().filter(|pair| pair.flow == SldDl);
        let mut text = format!(
            "Downlink. To a legacy station the paper simulates {} Mbit/s, and we {}.",
            extremes(of_legacy().map(|pair| pair.reference.mean))
                .map(|(low, high)| format!("{low} to {high}"))?,
            span(of_legacy().map(|pair| pair.value.mean))?,
        );
        if pairs.iter().all(|pair| pair.value.ci95.is_some()) {
            let inside = |pair: &&Pair| Some(pair.gap_mbps()) <= pair.value.ci95;
            text += &format!(
                " Of its {} downlink figures, {} lie inside our confidence intervals. We mark {} \
                 of all these intervals as wide.",
                pairs.len(),
                pairs.iter().filter(inside).count(),
                pairs.iter().filter(|pair| pair.value.is_wide()).count(),
            );
        }
        Some(
            text + " One frame for an NSTR station can block the AP's queue for much of a run, so \
                    these flows are noisy and depend on how that queue is ordered. The paper gives \
                    neither its queue nor intervals, so do not count its downlink as reproduced.",
        )
    }

    fn published_analysis(&self) -> Option<String> {
        let [low, high] = PUBLISHED_MLD_UL_MBPS.map(number);
        Some(format!(
            "Published analysis. With its misprints repaired and three unstated inputs fitted (the \
             guard interval, the A-MPDU length and the AP's share of frames for NSTR stations), \
             the paper's model gives its printed legacy uplink to within {} Mbit/s. Its NSTR \
             uplink does not reproduce: the paper reports {low} to {high} Mbit/s, and we find {}. \
             The attempt probabilities behind these are so small that the printed range may be \
             what a solver's tolerance left over.",
            largest_gap(&self.pairs(PaperPreset, PublishedAnalysis, &[SldUl]))?,
            span(self.means(PaperPreset, MldUl))?,
        ))
    }

    fn published_downlink_analysis(&self) -> Option<String> {
        let pairs = self.pairs(PaperPreset, PublishedAnalysis, &[SldDl, MldDl]);
        let differs = |pair: &&Pair| pair.gap_mbps() > last_digit(pair.reference.mean);
        let describe = |pair: &Pair| {
            let (printed, ours) = (pair.reference.mean, number(pair.value.mean));
            format!(
                "{} at {} ({printed} against {ours})",
                pair.flow.title(),
                pair.place()
            )
        };
        let misses: Vec<String> = pairs.iter().filter(differs).map(describe).collect();
        (!misses.is_empty()).then(|| {
            format!(
                "Of its {} analytical downlink figures, {} match ours to the last printed digit. \
                 The others are: {}. We infer that those for three legacy stations are a link's \
                 total rather than one device's share, and that the second experiment repeats \
                 figures of the first.",
                pairs.len(),
                pairs.len() - misses.len(),
                misses.join("; "),
            )
        })
    }

    fn published_error(&self) -> Option<String> {
        Some(format!(
            "The paper's error. On legacy uplink its analysis differs from its simulation by {}. \
             Given the timing of our simulated scenario instead, the same model differs from that \
             simulation by {}. The paper states neither its guard interval nor its frame \
             length, and its two halves may well use different ones.",
            errors(&self.pairs(PublishedAnalysis, PublishedSimulation, &[SldUl]))?,
            errors(&self.pairs(PaperModel, PublishedSimulation, &[SldUl]))?,
        ))
    }

    fn model(&self, model: Source) -> Option<String> {
        let pairs = |flows| self.pairs(model, self.engine, flows);
        let causes = match model {
            PaperModel => {
                " It takes the two links to be independent and charges a holding station twice \
                 for its wait, so it cannot be trusted for the flows that NSTR affects."
            }
            _ => "",
        };
        Some(format!(
            "{} against our simulation. Legacy uplink is off by {}, and the downlink by at most {} \
             Mbit/s. For NSTR uplink it gives {} Mbit/s, where we simulate {}.{causes}",
            model.title(),
            errors(&pairs(&[SldUl]))?,
            largest_gap(&pairs(&[SldDl, MldDl]))?,
            span(self.means(model, MldUl))?,
            span(self.means(self.engine, MldUl))?,
        ))
    }
}
