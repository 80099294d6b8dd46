"""What both kinds of environment share: the network, the seeds and the reward."""

from __future__ import annotations

import ctypes
import json
import weakref
from typing import Any, Callable, Mapping, NamedTuple, Sequence, TypeVar, Union

import gymnasium
import numpy as np
from numpy.typing import NDArray

from .. import _command, _keys
from .._errors import BadInput
from ..policy import StationAnswer
from . import _native


class Step(NamedTuple):
    """What happened to the station's packets, in both directions, during one step."""

    now_s: float
    """Simulated time at its end."""
    duration_s: float
    """Its length, warm-up aside."""
    uplink_mbit: float
    """Payload that the station delivered."""
    downlink_mbit: float
    """Payload that it received."""
    others_mbit: float
    """Payload of all other stations' flows."""
    delivered: float
    """Its packets that were delivered."""
    delay_s: float
    """The sum of their delays."""
    dropped: float
    """Its packets that found the queue full."""
    queued: float
    """Its packets that have arrived since warm-up and are still to be delivered."""
    waiting_s: float
    """The time that its packets spent waiting in this step, added up."""


Reward = Union[str, Callable[[Step], float]]
Observation = NDArray[np.float32]
_Action = TypeVar("_Action")

_UPLINK, _DOWNLINK, _WAITING = map(
    Step._fields.index, ["uplink_mbit", "downlink_mbit", "waiting_s"]
)
_LAST_SEED = 2**64 - 1


class Environment(gymnasium.Env[Observation, _Action]):
    """An episode is one run of the fast engine, and is truncated at its end."""

    def __init__(
        self,
        scenario: _keys.Scenario,
        keys: Mapping[str, object],
        *,
        station: str | None,
        reward: Reward,
        interval: str | None = None,
        actions: Sequence[StationAnswer] = (),
        keep_rules: bool = True,
    ) -> None:
        self._outputs = _native.Outputs(len(actions), len(Step._fields))
        # Reading it is several times as fast as indexing the array.
        self._step: Any = self._outputs.step.data
        self._reward = _reward_function(reward, self._step)
        outcome = _command.run(["network", *_keys.arguments(scenario, keys)])
        outcome.report(stacklevel=3)
        request = {"network": json.loads(outcome.output), "station": station, "interval": interval}
        if reward == "delay" and request["network"]["cell"].get("warm_up_s"):
            raise BadInput(
                "reward: 'delay' cannot go with a warm_up. It would miss the packets that are "
                "queued by then, and so favour an agent that never sends"
            )
        self._handle = ctypes.c_void_p()
        status = _native.open_(
            json.dumps(request), tuple(actions), keep_rules, self._outputs.pointers, self._handle
        )
        _native.checked(status, BadInput)
        weakref.finalize(self._outputs, _native.close, self._handle)

    @property
    def last_step(self) -> Step:
        """What happened in the latest step."""
        return Step(*self._step)

    def _begin(self, seed: int | None) -> None:
        super().reset(seed=seed)
        if seed is None:
            seed = int(self.np_random.integers(2**63))
        elif seed > _LAST_SEED:
            raise BadInput(f"seed is {seed}, but must be from 0 to {_LAST_SEED}")
        self._outputs.step.fill(0)
        _native.checked(_native.reset(self._handle, seed))


def _reward_function(reward: Reward, step: Sequence[float]) -> Callable[[], float]:
    if callable(reward):
        return lambda: float(reward(Step(*step)))
    if reward == "throughput":
        return lambda: step[_UPLINK] + step[_DOWNLINK]
    if reward == "delay":
        # The delays of delivered packets alone would reward an agent that never sends.
        return lambda: -step[_WAITING]
    raise BadInput(f"reward: expected 'throughput', 'delay' or a function, not {reward!r}")
