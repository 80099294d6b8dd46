"""An NSTR channel-access policy for nstr."""

from nstr.policy import Params, Policy, Rng, StationAction, StationAnswer, StationView


class MyPolicy(Policy):
    """Waits for the other link if it is nearly ready, else sends alone.

    Each device has its own instance. Read no clock and draw only from `rng`, so that a seed always
    gives the same run.
    """

    KEEPS_TO_STANDARD = True

    def __init__(self, params: Params) -> None:
        self.patience_slots = params.integer(
            "patience",
            4,
            (0, 1023),
            "Wait for the other link if it has at most this many slots left",
        )

    # The class also has `ap_access`, `hold_interrupted`, `exchange_ended` and more, with defaults.
    def station_access(self, view: StationView, rng: Rng) -> StationAnswer:
        other = view.other
        could_join = other.is_idle() and other.is_ready()
        if not view.may_send():
            return StationAction.REDRAW
        if could_join and other.holding:
            return StationAction.SEND_BOTH
        if could_join and other.counter <= self.patience_slots:
            return StationAction.HOLD
        return StationAction.SEND_ALONE
