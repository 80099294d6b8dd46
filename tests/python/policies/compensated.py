"""The built-in `pifs-compensated`, which has a parameter, draws, and changes a counter."""

from nstr.policy import Adjustment, Decision, Policy, StationAction


class Compensated(Policy):
    KEEPS_TO_STANDARD = False

    def __init__(self, params):
        self.cap_slots = params.integer("cap", 1023, (0, 100_000))

    def station_access(self, view, rng):
        action = view.pifs_action()
        if action is not StationAction.SEND_BOTH or view.other.counter == 0:
            return action
        room = max(self.cap_slots - view.other.counter, 0)
        return Decision(action, other=Adjustment(add_slots=min(rng.draw(view.other.window), room)))

    def ap_access(self, view, rng):
        return view.cautious_action()
