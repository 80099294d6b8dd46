//! The delays of a point's packets, over all its runs together.

use nstr_core::trace::Flow;

use crate::analysis::{DelayDistribution, RunFigures};

/// The delays of the packets that the `wanted` flows delivered in any of `runs`.
pub(crate) fn pooled_delays(
    runs: &[RunFigures],
    wanted: impl Fn(&Flow) -> bool,
) -> DelayDistribution {
    let flows = runs.iter().flat_map(|run| &run.flows);
    let parts = (flows.filter(|it| wanted(&it.flow))).flat_map(|it| &it.delays_by_link);
    DelayDistribution::of(parts.flat_map(|(_, part)| part.bins()))
}
