"""The environment in which an agent sets the parameters of one station's policy."""

from __future__ import annotations

from numbers import Integral
from typing import Any, Mapping, Sequence

import numpy as np
from gymnasium import spaces
from gymnasium.utils import EzPickle

from .. import _keys
from .._errors import BadInput
from . import _native
from ._environment import Environment, Observation, Reward

# Each with the amount that is observed as a half.
_TYPICAL = {"uplink": 100.0, "downlink": 100.0, "others": 100.0, "queued": 64.0, "delay": 0.01}

PARAMETER_FEATURES = tuple(_TYPICAL)
"""The name of each value of an observation, which is about the last interval."""


class ParameterEnv(Environment[Any], EzPickle):
    """Each step sets parameters, and runs for `interval`.

    `parameters` gives each name a list of values, or else each a tuple `(low, high)`. Values that
    the policy refuses together leave the last ones in force.
    """

    def __init__(
        self,
        scenario: _keys.Scenario = None,
        *,
        parameters: Mapping[str, Sequence[Any]],
        interval: object = "100ms",
        station: str | None = None,
        reward: Reward = "throughput",
        render_mode: None = None,
        **keys: Any,
    ) -> None:
        own: dict[str, Any] = {"station": station, "reward": reward}
        EzPickle.__init__(self, scenario, parameters=parameters, interval=interval, **own, **keys)
        self.action_space = _action_space(parameters)
        self.observation_space = spaces.Box(0, 1, (len(_TYPICAL),), np.float32)
        time = _keys.text("interval", interval)
        super().__init__(scenario, keys, interval=time + "s" * time[-1:].isdigit(), **own)
        self._parameters = dict(parameters)
        self._in_force: tuple[tuple[str, str], ...] | None = None
        for name, values in parameters.items():
            for value in values:
                status = _native.check(self._handle, (name, _keys.text(name, value)))
                _native.checked(status, BadInput)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        self._begin(seed)
        self._in_force = None
        return self._observation(), {"masked": False}

    def step(self, action: Any) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        settings = self._settings(np.asarray(action))
        change = None if settings == self._in_force else settings
        status = _native.checked(_native.tune(self._handle, change))
        is_masked, is_over = status & _native.MASKED != 0, status & _native.OVER != 0
        if not is_masked:
            self._in_force = settings
        return self._observation(), self._reward(), False, is_over, {"masked": is_masked}

    def _settings(self, action: Any) -> tuple[tuple[str, str], ...]:
        is_range = isinstance(self.action_space, spaces.Box)
        fits = action.shape == self.action_space.shape and np.isfinite(action).all()
        if not fits or not (is_range or self.action_space.contains(action)):
            raise BadInput(f"the action is {action}, but must be in {self.action_space}")
        settings = []
        for (name, values), chosen in zip(self._parameters.items(), action.tolist()):
            value = _within(values, chosen) if is_range else values[chosen]
            settings.append((name, _keys.text(name, value)))
        return tuple(settings)

    def _observation(self) -> Observation:
        step = self.last_step
        mbit = step.uplink_mbit, step.downlink_mbit, step.others_mbit
        rates_mbps = [it / (step.duration_s or 1) for it in mbit]
        amounts = [*rates_mbps, step.queued, step.delay_s / (step.delivered or 1)]
        shares = [it / (it + typical) for it, typical in zip(amounts, _TYPICAL.values())]
        return np.array(shares, np.float32)


def _action_space(parameters: Mapping[str, Sequence[Any]]) -> spaces.Space[Any]:
    choices = list(parameters.values())
    if choices and all(isinstance(it, (list, range)) and it for it in choices):
        return spaces.MultiDiscrete([len(it) for it in choices])
    if choices and all(map(_is_range, choices)):
        low, high = np.array(choices, np.float32).T
        return spaces.Box(low, high)
    raise BadInput(
        "parameters: give every name a list of values, or every name a tuple (low, high) of numbers"
    )


def _is_range(ends: Any) -> bool:
    is_pair = isinstance(ends, tuple) and len(ends) == 2
    return is_pair and all(isinstance(it, (Integral, float)) for it in ends) and ends[0] < ends[1]


def _within(ends: Sequence[float], chosen: float) -> float:
    low, high = ends
    value = min(max(chosen, low), high)
    return round(value) if all(isinstance(it, Integral) for it in ends) else value
