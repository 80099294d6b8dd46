//! Notices queues that were still filling, whose loss and delay are then too low.

use super::{FlowFigures, RunFigures};

/// A settled queue's length still swings by about the A-MPDUs that two links take at once.
const LEAST_SWING_PACKETS: u64 = 128;

pub(crate) const FILLING: &str = "a queue was still filling";

/// One warning for all of `runs`, if a flow's backlog grew across the window of any.
pub fn filling_queues_note<'a>(runs: impl IntoIterator<Item = &'a RunFigures>) -> Option<String> {
    let mut filling = runs.into_iter().filter_map(filling_flow);
    let first = filling.next()?;
    Some(format!(
        "{FILLING} in {} of the runs, so their loss and delay are too low; warm up \
         for longer. In the first, the backlog from {} to {} grew by {} packets",
        1 + filling.count(),
        first.flow.sender,
        first.flow.receiver,
        growth(first),
    ))
}

fn filling_flow(run: &RunFigures) -> Option<&FlowFigures> {
    let ampdu = run.info.spec().map_or(0, |network| network.cell.ampdu);
    let swing = LEAST_SWING_PACKETS.max(2 * u64::from(ampdu));
    let matters = |flow: &&FlowFigures| growth(flow) > swing.max(flow.offered / 100);
    run.flows.iter().find(matters)
}

fn growth(flow: &FlowFigures) -> u64 {
    (flow.offered).saturating_sub(flow.delivered.saturating_add(flow.dropped))
}
