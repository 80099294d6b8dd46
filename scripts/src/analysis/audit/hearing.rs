//! Who could hear whom, worked out from a network's positions and not taken from the engine.

use nstr_core::network::{Fading, Network, Site};
use nstr_core::trace::radios::{Fact, RadioFact};
use nstr_core::trace::{Access, Device, Engine, Frame, Ppdu, RunInfo};

use crate::analysis::radios::Line;
use crate::trace::Roster;

/// The longest AIFS that EDCA can announce: 15 slots of 20 µs and a SIFS. An engine tells what a
/// device has not sensed for this long after a PPDU's end.
pub(super) const LONGEST_AIFS_NS: u64 = 316_000;

/// A receiver senses this much energy even if it has missed the preamble.
const ENERGY_DETECT_DBM: f64 = -62.0;
/// A signal from no farther than this has arrived and been detected within a slot.
const NEAR_M: f64 = 1000.0;
const SLOT_NS: u64 = 9_000;

/// A PPDU, and the senders of those that have overlapped it on its link.
struct Heard {
    ppdu: Ppdu,
    rivals: Vec<Device>,
}

pub(super) struct Hearing<'a> {
    roster: &'a Roster,
    /// With the sites in the roster's order. A user's own program has none, and the fast engine
    /// needs none: everybody hears everybody there, and it claims no misses.
    geometry: Option<(Network, Vec<Site>)>,
    window_start_ns: u64,
    recent: Vec<Heard>,
    /// For each device, the end of its latest PPDU on any link.
    sending_until_ns: Vec<u64>,
}

impl<'a> Hearing<'a> {
    pub(super) fn new(info: &RunInfo, roster: &'a Roster) -> Hearing<'a> {
        let spec = info.spec().filter(|_| info.engine == Engine::Ns3);
        let network = spec.and_then(|spec| spec.lower_unchecked().ok());
        let is_as_listed = |network: &Network| {
            let listed = roster.devices().iter().map(|device| device.name);
            listed.eq(network.devices().iter().map(|device| device.name))
        };
        Hearing {
            roster,
            geometry: network.filter(is_as_listed).map(|network| {
                let sites = network.sites(info.seed);
                (network, sites)
            }),
            window_start_ns: info.window.start_ns,
            recent: Vec::new(),
            sending_until_ns: vec![0; roster.devices().len()],
        }
    }

    fn path(&self, sender: Device, listener: Device) -> Option<(&Network, &Site, &Site)> {
        let (network, sites) = self.geometry.as_ref()?;
        let site = |device| sites.get(self.roster.index(device)?);
        Some((network, site(sender)?, site(listener)?))
    }

    /// False if `listener` stands where it can never notice what `sender` sends.
    pub(super) fn may_notice(&self, listener: Device, sender: Device) -> bool {
        self.path(sender, listener)
            .is_none_or(|(network, from, to)| {
                let channel = &network.channel;
                channel.may_be_noticed(channel.received_dbm(from, to))
            })
    }

    #[inline]
    pub(super) fn started(&mut self, line: &Line) {
        if self.geometry.is_some() {
            self.remember(line.ppdu, line.sender.device);
        }
    }

    fn remember(&mut self, ppdu: &Ppdu, sender: usize) {
        self.sending_until_ns[sender] = self.sending_until_ns[sender].max(ppdu.end_ns);
        (self.recent).retain(|heard| heard.ppdu.end_ns + LONGEST_AIFS_NS > ppdu.start_ns);
        let mut rivals = Vec::new();
        for earlier in &mut self.recent {
            // One that has just ended at its sender may still be arriving elsewhere.
            if earlier.ppdu.link == ppdu.link && earlier.ppdu.end_ns + SLOT_NS > ppdu.start_ns {
                earlier.rivals.push(ppdu.sender);
                rivals.push(earlier.ppdu.sender);
            }
        }
        self.recent.push(Heard {
            ppdu: *ppdu,
            rivals,
        });
    }

    /// Whether the geometry shows that the device cannot have missed the PPDU as `claim` says.
    pub(super) fn refutes(&self, claim: &RadioFact) -> bool {
        let is_meant =
            |heard: &&Heard| (heard.ppdu.link, heard.ppdu.end_ns) == (claim.link, claim.value);
        let mut meant = self.recent.iter().filter(is_meant).peekable();
        meant.peek().is_some() && meant.all(|heard| self.cannot_have_missed(heard, claim))
    }

    fn cannot_have_missed(&self, heard: &Heard, claim: &RadioFact) -> bool {
        let (ppdu, listener) = (&heard.ppdu, claim.device);
        let Some((network, from, to)) = self.path(ppdu.sender, listener) else {
            return false;
        };
        // A triggered PPDU may leave the primary 20 MHz empty after its preamble.
        let may_be_triggered = network.rules.is_multi_user()
            && ppdu.access == Access::Response
            && ppdu.frame != Frame::Cts
            && matches!(ppdu.receiver, Device::Ap(_));
        if may_be_triggered && claim.fact == Fact::Unsensed {
            return false;
        }
        // An EMLSR station's radios may have been on another link.
        if network.channel.fading != Fading::None
            || matches!(listener, Device::Emlsr(_))
            || usize::from(ppdu.link) >= network.links.len()
            || from.distance_m(to) > NEAR_M
            || claim.time_ns < ppdu.start_ns + SLOT_NS
        {
            return false;
        }
        let power_dbm = network.channel.received_dbm(from, to);
        let has_energy = power_dbm - network.beyond_primary_db(ppdu.link) >= ENERGY_DETECT_DBM;
        let has_preamble = power_dbm >= network.weakest_preamble_dbm(ppdu.link);
        let was_silent = |index: usize| self.sending_until_ns[index] <= ppdu.start_ns;
        let has_listened = self.roster.index(listener).is_some_and(was_silent);
        let is_plain =
            (has_preamble && has_listened) || (has_energy && claim.fact == Fact::Unsensed);
        is_plain && self.was_alone(heard, listener)
    }

    /// Whether no other PPDU has met `heard` at `listener`. ns-3 can lose track of the strongest, if
    /// it starts during the preamble of another.
    fn was_alone(&self, heard: &Heard, listener: Device) -> bool {
        heard.ppdu.start_ns >= self.window_start_ns + SLOT_NS
            && !(heard.rivals.iter()).any(|&rival| self.may_notice(listener, rival))
    }
}
