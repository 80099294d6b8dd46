"""The class that a policy derives from."""

# The empty methods are defaults.
# ruff: noqa: B027

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any, ClassVar, NamedTuple, Sequence

from ._actions import ApAnswer, HoldAction, HoldAnswer, StationAnswer
from ._params import Params
from ._rng import Rng
from ._views import ApView, Category, Destination, Link, Outcome, StationView


class Controls(NamedTuple):
    """What a policy keeps in force between its decisions. The default asks for nothing."""

    suspended: tuple[bool, bool] = (False, False)
    """By link of a station's pair: whether its counters stand still."""
    timer_ns: int | None = None
    """The simulated time at which to call `timer_expired`. One that has passed is ignored."""
    watches_links: bool = False
    """Whether to call a station's `activity_changed`, which slows a run down."""


class Metrics:
    """Collects the values that a policy tells of itself."""

    def __init__(self) -> None:
        self.values: list[tuple[str, float, bool]] = []
        """Each name and value, and whether it is a total."""

    def level(self, name: str, value: float) -> None:
        """A level, such as an estimate. Rows give its mean over the measured window."""
        self.values.append((name, value, False))

    def total(self, name: str, value: float) -> None:
        """A total since the run began. Rows give its growth in the measured window."""
        self.values.append((name, value, True))


class Policy(ABC):
    """The channel-access decisions of one device. Each device has its own instance."""

    NAME: ClassVar[str | None] = None
    """Its name in lists and messages, if not its file's."""
    SUMMARY: ClassVar[str | None] = None
    """Its behaviour in a sentence, if not the start of its docstring."""
    KEEPS_TO_STANDARD: ClassVar[bool] = True
    """Whether it claims to keep to the NSTR rules. `nstr policy check` tests the claim."""

    def __init__(self, params: Params) -> None:
        """Fresh state for one device."""

    @abstractmethod
    def station_access(self, view: StationView, rng: Rng) -> StationAnswer:
        """A station's counter reached zero with data to send, or a `HoldFor` ran out."""

    def ap_access(self, view: ApView, rng: Rng) -> ApAnswer:
        """The AP may send a data frame: its counter reached zero, or its TXOP goes on."""
        return view.cautious_action()

    def hold_interrupted(self, view: StationView, rng: Rng) -> HoldAnswer:
        """Either link turned busy while `view.link` was holding."""
        return HoldAction.REDRAW

    def exchange_ended(self, outcome: Outcome) -> None:
        """A data exchange that this device began has ended."""

    def activity_changed(self, view: StationView) -> None:
        """The activity of `view.link` has changed, and `controls` watches the links."""

    def timer_expired(self, now_ns: int) -> None:
        """The timer of `controls` has expired."""

    def run_ended(self, now_ns: int) -> None:
        """The run is over. `metrics` is asked once more."""

    def choose_destination(self, view: ApView, waiting: Sequence[Destination], rng: Rng) -> int:
        """The index of the destination to be asked about first. They come oldest packet first."""
        return 0

    def may_use(self, link: Link, category: Category, destination: int) -> bool:
        """Whether data of `category` may go on `link`. At a station, `destination` is 0."""
        return True

    def controls(self) -> Controls:
        """What is to be in force from now on. It is asked at the start, and after every call."""
        return Controls()

    def metrics(self, metrics: Metrics) -> None:
        """Tells values for the trace and the rows. It is asked every 10 ms of the window."""

    def take_over(self, earlier: Any) -> None:
        """Keeps what the instance that it replaces has learnt, when an agent sets parameters."""
