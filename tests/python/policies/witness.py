"""Uses every method, checks what each is given, and notes its name in a file that it never closes."""

from wait import Wait

from nstr import policy

CALLS = open("calls.txt", "a")  # noqa: SIM115


def called(name, *facts):
    assert all(facts), (name, facts)
    print(name, file=CALLS)


class Witness(Wait):
    timer_ns = 1_000_000

    def station_access(self, view, rng):
        called("station_access", view.queue().packets > 0, view.own.rate_bps > 0)
        return policy.Decision(super().station_access(view, rng), max_ppdu_ns=1_000_000)

    def ap_access(self, view, rng):
        called("ap_access", view.destination.id > 0)
        return super().ap_access(view, rng)

    def hold_interrupted(self, view, rng):
        called("hold_interrupted", view.own.holding)
        return policy.HoldAction.KEEP_COUNTER

    def exchange_ended(self, outcome):
        called("exchange_ended", outcome.success == (outcome.delivered > 0))

    def activity_changed(self, view):
        called("activity_changed", isinstance(view.own.activity, policy.Activity))

    def timer_expired(self, now_ns):
        called("timer_expired", now_ns == self.timer_ns)
        self.timer_ns += 1_000_000

    def run_ended(self, now_ns):
        called("run_ended", now_ns > 0)

    def choose_destination(self, view, waiting, rng):
        called("choose_destination", waiting[0].id == view.destination.id)
        return len(waiting) - 1

    def may_use(self, link, category, destination):
        called("may_use", category is policy.Category.BEST_EFFORT)
        return True

    def controls(self):
        called("controls")
        return policy.Controls(timer_ns=self.timer_ns, watches_links=True)

    def metrics(self, metrics):
        called("metrics")
        metrics.total("timers", self.timer_ns // 1_000_000)
