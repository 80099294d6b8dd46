"""The built-in `wait`, in Python."""

from nstr.policy import Policy, StationAction


class Wait(Policy):
    """Holds a counter at zero until the other link's is too, then sends on both."""

    def station_access(self, view, rng):
        other = view.other
        if other.noise:
            return StationAction.SEND_ALONE
        if not other.is_idle():
            return StationAction.REDRAW
        if other.holding:
            return StationAction.SEND_BOTH
        return StationAction.HOLD if other.is_ready() else StationAction.SEND_ALONE
