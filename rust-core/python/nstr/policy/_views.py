"""What a device sees when its policy is asked.

Views are named tuples: they can be kept, compared and printed, and built by keyword in a test.
"""

from __future__ import annotations

from enum import Enum, IntEnum, auto
from typing import NamedTuple

from ._actions import ApAction, StationAction


class Link(IntEnum):
    """One of the two links of an NSTR pair."""

    FIRST = 0
    SECOND = 1

    def other(self) -> Link:
        """The pair's other link."""
        return Link(1 - self)


class Category(IntEnum):
    """An EDCA access category, and its place among a view's queues."""

    BEST_EFFORT = 0
    BACKGROUND = 1
    VIDEO = 2
    VOICE = 3


class Activity(Enum):
    """What is happening on a link, as far as the device can tell."""

    IDLE = auto()
    """No energy, no NAV and no exchange of this device."""
    UNIDENTIFIED = auto()
    """Busy for an unknown reason: a preamble under way, a collision, or a missed preamble."""
    OVERHEARD = auto()
    """Busy with what is known not to be for this device: another's PPDU, its NAV, or noise."""
    INCOMING = auto()
    """A peer's exchange with this device, or a group frame from this station's AP."""
    SENDING = auto()
    """A data PPDU of this device is on the air."""
    AWAITING = auto()
    """The rest of an exchange that this device began."""
    DEAF = auto()
    """Blinded by the device's own transmission on the other link."""


# Looking a member up on its class costs as much as the rest of a question below.
_IDLE = Activity.IDLE
_HARMLESS = (Activity.IDLE, Activity.OVERHEARD)
_OWN_EXCHANGE = (Activity.SENDING, Activity.AWAITING, Activity.INCOMING)
_ANOTHERS_TURN = (Activity.OVERHEARD, Activity.INCOMING)


class Queue(NamedTuple):
    """The packets that have been handed to the MAC and not yet acknowledged."""

    packets: int = 0
    bytes: int = 0
    oldest_age_ns: int = 0


class Heard(NamedTuple):
    """What the preamble of another device's data PPDU tells."""

    own_bss: bool = False
    uplink: bool = False


class LinkView(NamedTuple):
    """One link's state. Counter, window and data are those of the category being decided."""

    activity: Activity = Activity.IDLE
    undecodable: bool = False
    """Whether it is unidentified and will stay so. The device is then receiving nothing on it."""
    idle_ns: int = 0
    """How long it has been idle; 0 unless it is."""
    remaining_ns: int = 0
    """Time until the PPDU being sent or received ends; 0 if there is none or it is unidentified."""
    counter: int = 0
    """Backoff slots left."""
    window: int = 0
    """Current contention window."""
    min_window: int = 0
    """The window after a success."""
    holding: bool = False
    """Whether its counter expired and is being held at zero."""
    has_data: bool = False
    sync_lost: bool = False
    """Whether the MediumSyncDelay timer runs, so that an attempt starts with RTS."""
    barred: bool = False
    """Whether the attempts allowed under that timer are used up, so that it cannot send."""
    slot_ns: int = 0
    pifs_ns: int = 0
    noise: bool = False
    """Whether it is overheard only because of energy that is not Wi-Fi. That may never end."""
    rate_bps: int = 0
    """The rate at which it would send data."""
    airtime_ns: int = 0
    """About how long the PPDU would last that it could send there alone; 0 without data."""
    busy_ppm: int = 0
    """`busy_share`, in millionths."""
    heard: Heard | None = None
    """The data PPDU that it is receiving, once its preamble is over."""
    suspended: bool = False
    """Whether the policy's controls keep its counters standing still."""
    secondary: bool = False
    """Whether it is a mobile AP's second link, on which sending alone becomes a redraw."""

    def is_idle(self) -> bool:
        """Whether nothing is happening on it."""
        return self.activity is _IDLE

    def idle_for_pifs(self) -> bool:
        """Whether it has been idle for at least PIFS."""
        return self.activity is _IDLE and self.idle_ns >= self.pifs_ns

    def is_ready(self) -> bool:
        """Whether it could take part in a start."""
        return self.has_data and not self.barred and not self.suspended

    def busy_share(self) -> float:
        """Of about the last 100 ms in which the device could listen on it, the busy share."""
        return self.busy_ppm / 1e6


class StationView(NamedTuple):
    """What an NSTR station sees."""

    now_ns: int = 0
    link: Link = Link.FIRST
    """The link being decided: its counter expired, or it is the one holding."""
    own: LinkView = LinkView()
    other: LinkView = LinkView()
    device: int = 0
    """Tells this device from the run's others."""
    category: Category = Category.BEST_EFFORT
    """The access category being decided."""
    queues: tuple[Queue, ...] = (Queue(),) * 4
    """The device's queues, which its links share, by category."""
    third: LinkView | None = None
    """A link outside the pair, if the device has one."""
    follows_up: bool = False
    """Whether it is asked because its last decision wanted a follow-up."""

    def queue(self) -> Queue:
        """The queue of the access category being decided."""
        return self.queues[self.category]

    def may_send(self) -> bool:
        """Whether sending now is certain not to deafen this station's exchange on the other link."""
        return self.other.activity in _HARMLESS

    def pifs_action(self) -> StationAction:
        """The rule of `pifs`, whose free rides break the rules."""
        if self.other.idle_for_pifs() and self.other.is_ready():
            return StationAction.SEND_BOTH
        return StationAction.SEND_ALONE if self.may_send() else StationAction.REDRAW


class Destination(NamedTuple):
    """A station for which the AP has a frame."""

    id: int = 0
    """Association ID."""
    nstr: bool = False
    """Whether the link being decided is one of this station's NSTR pair."""
    on_other_link: bool = False
    """Whether the AP's exchange on the other link is with this station."""
    queue: Queue = Queue()
    """Its part of the queue of the access category being decided."""


class ApView(NamedTuple):
    """What the AP sees. Fields that a `StationView` has too mean the same."""

    now_ns: int = 0
    link: Link = Link.FIRST
    own: LinkView = LinkView()
    other: LinkView = LinkView()
    destination: Destination = Destination()
    """Whom the frame is for."""
    skipped: int = 0
    """How many destinations the policy has skipped in this access."""
    device: int = 0
    category: Category = Category.BEST_EFFORT
    queues: tuple[Queue, ...] = (Queue(),) * 4
    third: LinkView | None = None

    def eager_action(self) -> ApAction:
        """Sends whenever that cannot make the destination send and receive at once."""
        activity = self.other.activity
        if not self.destination.nstr or activity in _HARMLESS:
            return ApAction.SEND
        if not self.destination.on_other_link:
            return ApAction.SEND if activity in _OWN_EXCHANGE else ApAction.REDRAW
        return ApAction.SEND_ALIGNED if activity is Activity.SENDING else ApAction.REDRAW

    def cautious_action(self) -> ApAction:
        """The rule of `wait`: an NSTR station's frame also waits while another has the other link."""
        other = self.other
        if self.destination.nstr and other.activity in _ANOTHERS_TURN and not other.noise:
            return ApAction.REDRAW
        return self.eager_action()


class Outcome(NamedTuple):
    """How a data exchange that this device began has ended."""

    now_ns: int = 0
    link: Link = Link.FIRST
    success: bool = False
    """Whether the acknowledgement arrived."""
    paired: bool = False
    """Whether it was part of a synchronous start or an aligned downlink PPDU."""
    category: Category = Category.BEST_EFFORT
    destination: int = 0
    """At the AP, the association ID of the station; 0 at a station."""
    delivered: int = 0
    """The packets of its PPDU that were acknowledged."""
    lost: int = 0
    """Those that were not. Both are 0 if an RTS got no answer."""
    airtime_ns: int = 0
    delay_ns: int = 0
    """The mean time from the arrival of the delivered packets at the MAC until now."""
    ap_busy_on_other_link: bool = False
    """Whether the AP, as it answered this station, was in an exchange on the other link."""
