//! What the audit reports.

use std::collections::BTreeMap;
use std::fmt;

use nstr_core::trace::Device;

/// A rule that the audit checks. `docs/audit.md` states each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Rule {
    /// A station's overlapping PPDUs start together.
    StartAlignment,
    /// Overlapping PPDUs to or from a station that ask for a response end together.
    EndAlignment,
    /// A station does not send on one link while it is sent to on the other.
    SendWhileReceiving,
    /// A TXOP opens only with the counter at zero.
    UnexpiredCounter,
    /// Under the MediumSyncDelay timer, attempts are limited and start with RTS.
    MediumSync,
    /// A TXOP opens only after the air has been idle for its AIFS, and a beacon after PIFS.
    CarrierSense,
    /// A station does not send on one link during its AP's group frame on the other.
    SendOverGroupFrame,
    /// A request ends at most 4 µs before a trigger frame that requires carrier sense.
    TriggerAlignment,
    /// In a mobile AP's BSS, a TXOP on the second link opens together with one on the primary.
    PrimaryLink,
}

impl Rule {
    /// Its name in tables.
    pub fn name(self) -> &'static str {
        match self {
            Rule::StartAlignment => "start_alignment",
            Rule::EndAlignment => "end_alignment",
            Rule::SendWhileReceiving => "send_while_receiving",
            Rule::UnexpiredCounter => "unexpired_counter",
            Rule::MediumSync => "medium_sync",
            Rule::CarrierSense => "carrier_sense",
            Rule::SendOverGroupFrame => "send_over_group_frame",
            Rule::TriggerAlignment => "trigger_alignment",
            Rule::PrimaryLink => "primary_link",
        }
    }
}

/// Why a device could not have known that its start would break a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Excuse {
    /// The other device had started less than a slot before.
    SameSlot,
    /// The other PPDU collided, so its addressee could not be read.
    Collision,
    /// The device had itself been sending, or deaf, during the other PPDU.
    Deaf,
    /// The other PPDU began before the window, where a collision may have hidden it.
    WindowEdge,
    /// The other PPDU was too weak for the device to sense.
    Unsensed,
    /// The device sensed the other PPDU, but had not caught its preamble.
    Undecoded,
    /// The NSTR pair is a mobile AP's, and the other PPDU belongs to an exchange with someone else.
    OthersExchange,
}

impl Excuse {
    /// Its name in tables.
    pub fn name(self) -> &'static str {
        match self {
            Excuse::SameSlot => "same_slot",
            Excuse::Collision => "collision",
            Excuse::Deaf => "deaf",
            Excuse::WindowEdge => "window_edge",
            Excuse::Unsensed => "unsensed",
            Excuse::Undecoded => "undecoded",
            Excuse::OthersExchange => "others_exchange",
        }
    }
}

/// One breach of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The start of the PPDU that the device chose to send.
    pub time_ns: u64,
    /// That PPDU's link.
    pub link: u8,
    /// The device whose choice caused it.
    pub device: Device,
    /// The rule.
    pub rule: Rule,
    /// Whether the device could have known. Only then is it a violation.
    pub avoidable: bool,
    /// If not, why not.
    pub excuse: Option<Excuse>,
}

impl fmt::Display for Finding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (device, rule, link) = (self.device, self.rule.name(), self.link);
        let time_s = self.time_ns as f64 / 1e9;
        write!(
            formatter,
            "{device} broke {rule} on link {link} at {time_s:.9} s"
        )?;
        match self.excuse {
            Some(excuse) => write!(formatter, " (unavoidable: {})", excuse.name()),
            None => Ok(()),
        }
    }
}

/// The data PPDUs that overlapped on the two links of an NSTR station, in one direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PairedData {
    /// How many pairs were checked.
    pub pairs: u64,
    /// The largest distance between a pair's starts.
    pub max_start_offset_ns: u64,
    /// The largest distance between a pair's ends.
    pub max_end_offset_ns: u64,
}

/// A time in which a link was blinded by its station's PPDU on the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DeafSpell {
    /// The station.
    pub device: Device,
    /// The deaf link.
    pub link: u8,
    /// The start of the PPDU on the other link.
    pub start_ns: u64,
    /// Its end.
    pub end_ns: u64,
    /// Whether the MediumSyncDelay timer starts at its end.
    pub lost_sync: bool,
}

/// The result of checking a run against the rules.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Audit {
    /// Findings that a device could have avoided.
    pub violations: u64,
    /// The other findings.
    pub unavoidable: u64,
    /// The violations of each rule that was broken.
    pub violations_by_rule: BTreeMap<Rule, u64>,
    /// The first hundred violations and the first hundred other findings, in order of time.
    pub findings: Vec<Finding>,
    /// The pairs from a station.
    pub uplink: PairedData,
    /// The pairs to a station.
    pub downlink: PairedData,
    /// TXOPs opened under the MediumSyncDelay timer, and so checked against its rules.
    pub attempts_under_timer: u64,
    /// TXOPs and beacons that were checked for the idle air before them.
    pub openings_checked: u64,
    pub(super) violations_by_link: BTreeMap<(Device, u8), u64>,
}

impl Audit {
    /// The violations of `device` on `link`.
    pub fn violations_of(&self, device: Device, link: u8) -> u64 {
        *self.violations_by_link.get(&(device, link)).unwrap_or(&0)
    }
}
