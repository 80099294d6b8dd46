//! What a row of each table means. Columns are counted as `nstr_core::trace::format` lists them.

use anyhow::Result;
use nstr_core::scenario::AccessCategory;
use nstr_core::trace::ledger::{DelayBin, FlowCounts};
use nstr_core::trace::metrics::KINDS;
use nstr_core::trace::radios::{Fact, RadioFact};
use nstr_core::trace::streams::{StreamAccount, StreamCounts};
use nstr_core::trace::{Access, Device, Event, EventKind, Flow, Frame, Ppdu};
use nstr_policy::Metrics;

use super::table::TableReader;

/// The columns up to `delivered_bytes`, which are all that a `ppdus.csv` by itself must have.
pub(super) const BASIC_PPDU_COLUMNS: usize = 8;

pub(super) fn ppdu(row: &mut TableReader) -> Result<Ppdu> {
    let (start_ns, end_ns, link) = (row.number(0)?, row.number(1)?, row.number(2)?);
    let (sender, receiver) = (row.device(3)?, row.device(4)?);
    let frame = row.name(5, Frame::from_name, Frame::TRACE_NAMES)?;
    let mpdus = row.number(6)?;
    let delivered_bytes = row.number::<u32>(7)?.into();
    if end_ns <= start_ns {
        return Err(row.error("end_ns is not after start_ns; were the times rounded?"));
    }
    // Where a column is missing, its usual value stands in.
    let is_response = matches!(frame, Frame::Ack | Frame::BlockAck | Frame::Cts);
    let was_lost = frame == Frame::Data && delivered_bytes == 0;
    Ok(Ppdu {
        start_ns,
        end_ns,
        link,
        sender,
        receiver,
        frame,
        mpdus,
        delivered_bytes,
        received_mpdus: number_or(row, 8, if was_lost { 0 } else { mpdus })?,
        padding_ns: number_or(row, 9, 0)?,
        wants_response: match row.has(10) {
            true => row.flag(10)?,
            false => !is_response && receiver != Device::Broadcast,
        },
        access: match row.has(11) {
            true => row.name(11, Access::from_name, Access::TRACE_NAMES)?,
            false if is_response => Access::Response,
            false => Access::Continuation,
        },
        counter: number_or(row, 12, 0)?,
        access_delay_ns: number_or(row, 13, 0)?,
    })
}

fn number_or<T: TryFrom<u64>>(row: &mut TableReader, column: usize, usual: T) -> Result<T> {
    match row.has(column) {
        true => row.number(column),
        false => Ok(usual),
    }
}

pub(super) fn event(row: &mut TableReader) -> Result<Event> {
    Ok(Event {
        time_ns: row.number(0)?,
        link: row.number(1)?,
        device: row.device(2)?,
        kind: row.name(3, EventKind::from_name, EventKind::TRACE_NAMES)?,
    })
}

pub(super) fn radio_fact(row: &mut TableReader) -> Result<RadioFact> {
    Ok(RadioFact {
        time_ns: row.number(0)?,
        link: row.number(1)?,
        device: row.device(2)?,
        fact: row.name(3, Fact::from_name, Fact::TRACE_NAMES)?,
        value: row.number(4)?,
    })
}

/// The one value of a row, with its time and its device.
pub(super) fn metric(row: &mut TableReader) -> Result<(u64, Device, Metrics)> {
    let mut metrics = Metrics::default();
    let tell = [Metrics::level, Metrics::total][row.choice(3, &KINDS)?];
    tell(&mut metrics, &row.text(2)?, row.real(4)?);
    Ok((row.number(0)?, row.device(1)?, metrics))
}

pub(super) fn flow_counts(row: &mut TableReader) -> Result<FlowCounts> {
    Ok(FlowCounts {
        flow: flow(row)?,
        offered: row.number(3)?,
        delivered: row.number(4)?,
        dropped: row.number(5)?,
    })
}

pub(super) fn delay_bin(row: &mut TableReader) -> Result<DelayBin> {
    Ok(DelayBin {
        flow: flow(row)?,
        link: row.number(3)?,
        delay_ns: row.number(4)?,
        packets: row.number(5)?,
    })
}

pub(super) fn add_stream_counts(
    row: &mut TableReader,
    streams: &mut [StreamAccount],
) -> Result<()> {
    stream(row, streams)?.counts = StreamCounts {
        offered: row.number(1)?,
        offered_bytes: row.number(2)?,
        delivered: row.number(3)?,
        delivered_bytes: row.number(4)?,
        dropped: row.number(5)?,
        frames: row.number(6)?,
        due: row.number(7)?,
        late: row.number(8)?,
    };
    Ok(())
}

pub(super) fn add_stream_delay(row: &mut TableReader, streams: &mut [StreamAccount]) -> Result<()> {
    const OF: &[&str] = &["packet", "frame"];
    let stream = stream(row, streams)?;
    let bins = match row.choice(1, OF)? {
        0 => &mut stream.packet_delays,
        _ => &mut stream.frame_delays,
    };
    let bin = (row.number(2)?, row.number(3)?);
    // A spreadsheet may have sorted the rows.
    bins.insert(bins.partition_point(|earlier| *earlier < bin), bin);
    Ok(())
}

fn stream<'a>(
    row: &mut TableReader,
    streams: &'a mut [StreamAccount],
) -> Result<&'a mut StreamAccount> {
    let index: usize = row.number(0)?;
    (streams.get_mut(index)).ok_or_else(|| row.error(format_args!("the run has no stream {index}")))
}

fn flow(row: &mut TableReader) -> Result<Flow> {
    Ok(Flow {
        sender: row.device(0)?,
        receiver: row.device(1)?,
        category: row.name(2, AccessCategory::from_name, AccessCategory::TRACE_NAMES)?,
    })
}
