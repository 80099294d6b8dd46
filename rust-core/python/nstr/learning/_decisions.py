"""The environment in which an agent makes one station's decisions."""

from __future__ import annotations

from typing import Any, Sequence

import numpy as np
from gymnasium import spaces
from gymnasium.utils import EzPickle
from numpy.typing import NDArray

from .._errors import BadInput
from .._keys import Scenario
from ..policy import StationAction, StationAnswer, StationView
from . import _native
from ._environment import Environment, Observation, Reward
from ._native import MASKED, OVER, act

ACTIONS: tuple[StationAnswer, ...] = tuple(StationAction)
"""What an action's number stands for by default: hold, send alone, send on both, draw again."""

FEATURES = _native.FEATURES
"""The name of each value of an observation."""


def observe(
    view: StationView, actions: Sequence[StationAnswer] = ACTIONS, keep_rules: bool = True
) -> tuple[Observation, NDArray[np.int8]]:
    """The observation and the mask that the environment gives for `view`, for use in a policy."""
    actions = tuple(actions)
    outputs = _native.Outputs(len(actions))
    _native.checked(_native.observe(view, actions, keep_rules, outputs.pointers), BadInput)
    return outputs.observation, outputs.mask


class DecisionEnv(Environment[Any], EzPickle):
    """Each step answers one call of `station_access`, and runs until the next.

    `station` names an NSTR group or device. `actions` are the answers to choose among, and
    `keep_rules` masks those that would break an NSTR rule. A masked action draws a new counter.
    """

    def __init__(
        self,
        scenario: Scenario = None,
        *,
        station: str | None = None,
        reward: Reward = "throughput",
        actions: Sequence[StationAnswer] = ACTIONS,
        keep_rules: bool = True,
        render_mode: None = None,
        **keys: Any,
    ) -> None:
        own: dict[str, Any] = {
            "station": station,
            "reward": reward,
            "actions": tuple(actions),
            "keep_rules": keep_rules,
        }
        if not own["actions"]:
            raise BadInput("actions: the list is empty")
        if "interval" in keys:
            raise BadInput("interval: this needs `parameters`, which the agent sets that often")
        EzPickle.__init__(self, scenario, **own, **keys)
        super().__init__(scenario, keys, **own)
        self._choices = range(len(own["actions"]))
        self.action_space = spaces.Discrete(len(self._choices))
        self.observation_space = spaces.Box(0, 1, (len(FEATURES),), np.float32)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        self._begin(seed)
        outputs = self._outputs
        return outputs.observation.copy(), {"action_mask": outputs.mask.copy(), "masked": False}

    def step(self, action: Any) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        index = int(action)
        if index not in self._choices or index != action:
            raise BadInput(f"the action is {action}, but must be from 0 to {self._choices[-1]}")
        status = act(self._handle, index)
        if status < 0:
            _native.checked(status)
        outputs = self._outputs
        info = {"action_mask": outputs.mask.copy(), "masked": status & MASKED != 0}
        return outputs.observation.copy(), self._reward(), False, status & OVER != 0, info

    def action_masks(self) -> NDArray[np.bool_]:
        """Which actions are open, under the name that sb3-contrib looks for."""
        return self._outputs.mask.astype(bool)

    @property
    def view(self) -> StationView | None:
        """All that the station sees now, from which a wrapper can make other observations."""
        view: StationView | None = _native.view(self._handle)
        return view
