"""The built-in `single-link`, which decides at the AP too."""

from nstr.policy import ApAction, Link, Policy, StationAction


class SingleLink(Policy):
    def __init__(self, params):
        self.link = params.link("link", Link.FIRST)

    def station_access(self, view, rng):
        may_send = view.link == self.link and view.may_send()
        return StationAction.SEND_ALONE if may_send else StationAction.REDRAW

    def ap_access(self, view, rng):
        is_elsewhere = view.destination.nstr and view.link != self.link
        return ApAction.SKIP if is_elsewhere else view.eager_action()
