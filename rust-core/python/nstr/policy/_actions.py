"""What a policy may answer."""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple, Union


class StationAction(Enum):
    """What a station does with a link whose counter is at zero. See also `HoldFor`."""

    HOLD = auto()
    """Stay at zero until the other link joins this one in a start or either link turns busy."""
    SEND_ALONE = auto()
    """Send on this link only."""
    SEND_BOTH = auto()
    """Send on both links, starting and ending together. The other link must be idle."""
    REDRAW = auto()
    """Draw a new counter from the current window."""


class HoldFor(NamedTuple):
    """As `StationAction.HOLD`, but ask again after this long."""

    duration_ns: int


class HoldAction(Enum):
    """What a holding link does when either link turns busy."""

    REDRAW = auto()
    """Draw a new counter from the current window."""
    KEEP_COUNTER = auto()
    """Contend again with the counter at zero, and so be asked at the next idle slot boundary."""


class ApAction(Enum):
    """What the AP does with the frame at the head of its queue."""

    SEND = auto()
    """Send it, whatever the other link is doing."""
    SEND_ALIGNED = auto()
    """Send it so that it ends with the other link's PPDU to the same station."""
    REDRAW = auto()
    """Keep it, and draw a new counter from the current window."""
    SKIP = auto()
    """Keep it, and ask about the next destination in the queue."""


class Adjustment(NamedTuple):
    """A change to one link's backoff state, made along with an action."""

    add_slots: int = 0
    """Slots added to the running counter, or to the one that the link contends with next."""
    window: int | None = None
    """Replaces the current window, until an exchange's outcome resets or doubles it."""
    min_window: int | None = None
    """From now on, the window after a success."""


class Decision(NamedTuple):
    """An action with more to it. A bare action is an answer too."""

    action: StationAction | HoldFor | HoldAction | ApAction
    own: Adjustment = Adjustment()
    """Changes to the link being decided."""
    other: Adjustment = Adjustment()
    """Changes to the other link."""
    max_ppdu_ns: int | None = None
    """If it sends, each data PPDU lasts no longer than this. One MPDU always goes."""
    rts: bool = False
    """If it sends, it starts with RTS."""
    follow_up: bool = False
    """If a station sends and is acknowledged, it is asked again SIFS later."""


StationAnswer = Union[StationAction, HoldFor, Decision]
HoldAnswer = Union[HoldAction, Decision]
ApAnswer = Union[ApAction, Decision]
