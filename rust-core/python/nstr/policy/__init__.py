"""Channel-access policies in Python, with the methods, views and actions of the Rust trait.

    from nstr.policy import Policy, StationAction

    class Alone(Policy):
        def station_access(self, view, rng):
            return StationAction.SEND_ALONE if view.may_send() else StationAction.REDRAW

Every build of nstr carries this package, so it imports nothing but the standard library.
"""

from ._actions import (
    Adjustment,
    ApAction,
    ApAnswer,
    Decision,
    HoldAction,
    HoldAnswer,
    HoldFor,
    StationAction,
    StationAnswer,
)
from ._params import Params
from ._policy import Controls, Metrics, Policy
from ._rng import Rng
from ._views import (
    Activity,
    ApView,
    Category,
    Destination,
    Heard,
    Link,
    LinkView,
    Outcome,
    Queue,
    StationView,
)

__all__ = [
    "Activity",
    "Adjustment",
    "ApAction",
    "ApAnswer",
    "ApView",
    "Category",
    "Controls",
    "Decision",
    "Destination",
    "Heard",
    "HoldAction",
    "HoldAnswer",
    "HoldFor",
    "Link",
    "LinkView",
    "Metrics",
    "Outcome",
    "Params",
    "Policy",
    "Queue",
    "Rng",
    "StationAction",
    "StationAnswer",
    "StationView",
]
