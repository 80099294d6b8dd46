//! What a device sees when its policy is asked.

use crate::{Category, Heard, Queue};

/// One of the two links of an NSTR pair.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Link {
    /// Link 0.
    #[default]
    First,
    /// Link 1.
    Second,
}

impl Link {
    /// The pair's other link.
    pub fn other(self) -> Link {
        match self {
            Link::First => Link::Second,
            Link::Second => Link::First,
        }
    }

    /// 0 or 1.
    pub fn index(self) -> usize {
        self as usize
    }
}

/// What is happening on a link, as far as the device can tell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Activity {
    /// No energy, no NAV and no exchange of this device.
    #[default]
    Idle,
    /// Busy for an unknown reason: a preamble under way, a collision, or a missed preamble.
    Unidentified,
    /// Busy with what is known not to be for this device: another's PPDU, its NAV, or noise.
    Overheard,
    /// A peer's exchange with this device, from the end of its preamble to the last response,
    /// or a beacon or other group frame from this station's AP.
    Incoming,
    /// A data PPDU of this device is on the air.
    Sending,
    /// The rest of an exchange that this device began: RTS, a management frame, or the wait for
    /// and reception of a response.
    Awaiting,
    /// Blinded by the device's own transmission on the other link.
    Deaf,
}

/// One link's state. Counter, window and frames are those of the access category being decided.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct LinkView {
    /// What is happening on it.
    pub activity: Activity,
    /// Whether it is `Unidentified` and will stay so: the PHY is locked on no preamble or PPDU, as
    /// in a collision or after a deaf spell. The device is then receiving nothing on it.
    pub undecodable: bool,
    /// How long it has been idle; 0 unless it is.
    pub idle_ns: u64,
    /// Time until the PPDU being sent or received ends; 0 if there is none or it is unidentified.
    pub remaining_ns: u64,
    /// Backoff slots left.
    pub counter: u32,
    /// Current contention window: a draw is uniform on `0..=window`.
    pub window: u32,
    /// The window after a success.
    pub min_window: u32,
    /// Whether its counter expired and is being held at zero.
    pub holding: bool,
    /// Whether it has data that it could send.
    pub has_data: bool,
    /// Whether the MediumSyncDelay timer runs, so that an attempt starts with RTS.
    pub sync_lost: bool,
    /// Whether the attempts allowed under that timer are used up, so that it cannot send.
    pub barred: bool,
    /// Slot time.
    pub slot_ns: u64,
    /// PCF interframe space: SIFS plus one slot.
    pub pifs_ns: u64,
    /// Whether it is `Overheard` only because of energy that is not Wi-Fi. That may never end.
    pub noise: bool,
    /// The rate at which it would send data: to the AP, or at the AP to the destination.
    pub rate_bps: u64,
    /// About how long the PPDU would last that it could send there alone; 0 without data.
    pub airtime_ns: u64,
    /// [`LinkView::busy_share`], in millionths.
    pub busy_ppm: u32,
    /// The data PPDU that it is receiving, once its preamble is over.
    pub heard: Option<Heard>,
    /// Whether the policy's [`Controls`](crate::Controls) keep its counters standing still.
    pub suspended: bool,
    /// Whether it is a mobile AP's second link, on which `SendAlone` becomes a redraw.
    pub secondary: bool,
}

/// What an NSTR station sees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct StationView {
    /// Simulated time.
    pub now_ns: u64,
    /// The link being decided: its counter expired, or it is the one holding.
    pub link: Link,
    /// That link's state.
    pub own: LinkView,
    /// The other link's state.
    pub other: LinkView,
    /// Tells this device from the run's others: its node in ns-3. A scenario counts its APs first.
    pub device: u32,
    /// The access category being decided.
    pub category: Category,
    /// The device's queues, which its links share, by [`Category::index`].
    pub queues: [Queue; 4],
    /// A link outside the pair, if the device has one.
    pub third: Option<LinkView>,
    /// Whether it is asked because its last decision wanted a follow-up.
    pub follows_up: bool,
}

/// The station that the AP's next frame is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Destination {
    /// Association ID: stable during a run, and different for each station.
    pub id: u32,
    /// Whether the link being decided is one of this station's NSTR pair.
    pub nstr: bool,
    /// Whether the other link's `Incoming`, `Sending` or `Awaiting` exchange is with this station.
    /// The AP's group frames, beacons aside, are for every station.
    pub on_other_link: bool,
    /// Its part of the queue of the access category being decided.
    pub queue: Queue,
}

/// What the AP sees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ApView {
    /// Simulated time.
    pub now_ns: u64,
    /// The link that may send.
    pub link: Link,
    /// That link's state.
    pub own: LinkView,
    /// The other link's state.
    pub other: LinkView,
    /// Whom the frame is for.
    pub destination: Destination,
    /// How many destinations the policy has skipped in this access.
    pub skipped: u32,
    /// Tells this device from the run's others: its node in ns-3. A scenario counts its APs first.
    pub device: u32,
    /// The access category being decided.
    pub category: Category,
    /// The device's queues, which its links share, by [`Category::index`].
    pub queues: [Queue; 4],
    /// A link outside the pair, if the device has one.
    pub third: Option<LinkView>,
}

/// How a data exchange that this device began has ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// Simulated time.
    pub now_ns: u64,
    /// The link that carried it.
    pub link: Link,
    /// Whether the acknowledgement arrived.
    pub success: bool,
    /// Whether it was part of a synchronous start or an aligned downlink PPDU.
    pub paired: bool,
    /// Its access category.
    pub category: Category,
    /// At the AP, the association ID of the station; 0 at a station.
    pub destination: u32,
    /// The packets of its PPDU that were acknowledged.
    pub delivered: u32,
    /// Those that were not. Both are 0 if an RTS got no answer.
    pub lost: u32,
    /// How long the data PPDU lasted, with padding.
    pub airtime_ns: u64,
    /// The mean time from the arrival of the delivered packets at the MAC until now.
    pub delay_ns: u64,
    /// Whether the AP, as it answered this station, was in an exchange on the pair's other link.
    /// 802.11be has no such bit; Naribole et al. propose it.
    pub ap_busy_on_other_link: bool,
}

/// Builds a view or an [`Outcome`] as a struct literal would, with defaults for the fields left
/// out. Plain literals are refused, so that fields can be added without breaking anyone.
///
/// ```
/// use nstr_policy::{Activity, LinkView, StationView, view};
///
/// let other = view!(LinkView { activity: Activity::Overheard, has_data: true });
/// let early = view!(StationView { other });
/// let late = view!(StationView { now_ns: 9_000, ..early });
/// assert_eq!((late.now_ns, late.other), (9_000, other));
/// ```
#[macro_export]
macro_rules! view {
    ($kind:path { $($field:ident $(: $value:expr)?),* $(,)? }) => {
        $crate::view!($kind { $($field $(: $value)?,)* ..::core::default::Default::default() })
    };
    ($kind:path { $($field:ident $(: $value:expr)?,)* ..$base:expr }) => {{
        let mut built: $kind = $base;
        $(built.$field = $crate::view!(@value $field $($value)?);)*
        built
    }};
    (@value $field:ident) => { $field };
    (@value $field:ident $value:expr) => { $value };
}
