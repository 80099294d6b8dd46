//! The records of a trace.

use nstr_policy::Metrics;

use super::radios::RadioFact;
use super::streams::StreamRecord;
use crate::scenario::AccessCategory;

/// A sender or receiver. Each class counts from 0; legacy stations count through link 0 first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Device {
    /// `ap`, and in a user's scenario with several, `ap1`, `ap2`, …
    Ap(u32),
    /// An NSTR station: `mld0`, …
    Mld(u32),
    /// A multi-link station without the NSTR limit: `str0`, …
    Str(u32),
    /// An EMLSR station: `emlsr0`, …
    Emlsr(u32),
    /// A single-link station: `sld0`, …
    Sld(u32),
    /// Any group address: `broadcast`.
    Broadcast,
}

/// What a PPDU carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Frame {
    /// One or more MPDUs with payload.
    Data,
    /// A Block Ack.
    BlockAck,
    /// A BlockAckReq.
    BlockAckRequest,
    /// An Ack.
    Ack,
    /// An RTS.
    Rts,
    /// A CTS.
    Cts,
    /// A CF-End.
    CfEnd,
    /// A trigger frame, such as the MU-RTS that wakes an EMLSR station.
    Trigger,
    /// A beacon.
    Beacon,
    /// Any other management frame, or a data frame without payload.
    Management,
}

/// By what right a PPDU was sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// It opens a TXOP.
    Contention,
    /// It follows an earlier frame of the sender's TXOP, such as data after CTS.
    Continuation,
    /// It answers another device's frame.
    Response,
}

/// One PPDU on the air.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ppdu {
    /// Start at the sender.
    pub start_ns: u64,
    /// End at the sender, with padding.
    pub end_ns: u64,
    /// The link, as the AP numbers them.
    pub link: u8,
    /// Who sent it.
    pub sender: Device,
    /// Whom it is for.
    pub receiver: Device,
    /// What it carries.
    pub frame: Frame,
    /// MPDUs in it, padding aside.
    pub mpdus: u32,
    /// Payload received for the first time, inside the measured window.
    pub delivered_bytes: u64,
    /// MPDUs that the receiver decoded, duplicates included; 0 for a broadcast.
    pub received_mpdus: u32,
    /// How much longer padding made it.
    pub padding_ns: u64,
    /// Whether it asks for an immediate response.
    pub wants_response: bool,
    /// By what right it was sent.
    pub access: Access,
    /// Backoff slots that its link still had to count when it opened a TXOP; else 0.
    pub counter: u32,
    /// For data that opens a TXOP, or follows its RTS: time since the sender's previous TXOP on
    /// this link ended or its queue last stopped being empty, whichever is later. Else 0.
    pub access_delay_ns: u64,
}

/// Something that happened inside a device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EventKind {
    /// A counter began to be held at zero.
    Hold,
    /// That hold ended, for whatever reason.
    HoldEnd,
    /// A counter at zero was drawn again without a transmission.
    Redraw,
    /// The AP passed over a destination.
    Skip,
    /// A station began on both links at once; given once, on the link that decided.
    SyncStart,
    /// The MediumSyncDelay timer started, or started again.
    SyncLost,
    /// That timer ran out, or a frame was received.
    SyncRegained,
}

/// One such happening.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Event {
    /// When.
    pub time_ns: u64,
    /// On which link.
    pub link: u8,
    /// In which device.
    pub device: Device,
    /// What.
    pub kind: EventKind,
}

/// The packets of one access category from one device to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Flow {
    /// Who sends them.
    pub sender: Device,
    /// Whom they are for.
    pub receiver: Device,
    /// Their access category.
    pub category: AccessCategory,
}

/// Where an engine reports the measured window.
pub trait TraceSink {
    /// A PPDU that overlaps the window, once its reception is settled or the window is over. PPDUs
    /// come in order of `start_ns`.
    fn ppdu(&mut self, ppdu: &Ppdu);

    /// An event. Events come in order of `time_ns`.
    fn event(&mut self, _event: &Event) {}

    /// A fact about a radio. Facts come in order of `time_ns`.
    #[doc(hidden)]
    fn radio_fact(&mut self, _fact: &RadioFact) {}

    /// `packets` were handed to the sender's MAC.
    fn offered(&mut self, _flow: Flow, _packets: u32) {}

    /// `packets` were first received on `link`, and left the receiver's MAC `delay_ns` after they
    /// were offered.
    fn delivered(&mut self, _flow: Flow, _link: u8, _delay_ns: u64, _packets: u32) {}

    /// The same for packets that left `step_ns` apart, the last with `last_delay_ns`. By default
    /// they are all given their mean delay.
    #[doc(hidden)]
    fn delivered_in_turn(
        &mut self,
        flow: Flow,
        link: u8,
        last_delay_ns: u64,
        step_ns: u32,
        packets: u32,
    ) {
        let span_ns = u64::from(step_ns) * u64::from(packets.saturating_sub(1));
        self.delivered(
            flow,
            link,
            last_delay_ns.saturating_sub(span_ns / 2),
            packets,
        );
    }

    /// `packets` were given up: queue full, lifetime over or retry limit reached.
    fn dropped(&mut self, _flow: Flow, _packets: u32) {}

    /// What the policy of `device` tells at `time_ns`. Samples come in order of time.
    #[doc(hidden)]
    fn metrics(&mut self, _time_ns: u64, _device: Device, _metrics: &Metrics) {}

    /// The same news once more, by stream, unless the network is a cell.
    #[doc(hidden)]
    fn stream(&mut self, _record: &StreamRecord) {}
}
