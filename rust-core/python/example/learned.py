"""The agent that train.py trains, as a policy for either engine."""

from __future__ import annotations

import io
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nstr.learning import ACTIONS, FEATURES, observe
from nstr.policy import Params, Policy, Rng, StationAnswer, StationView

SHAPE = len(ACTIONS), len(FEATURES)


def choose(weights: NDArray[Any], observation: NDArray[Any], mask: NDArray[Any]) -> int:
    """The open action with the highest score."""
    return int(np.where(mask, weights @ observation, -np.inf).argmax())


class Learned(Policy):
    """Scores each action by a weighted sum of what it observes."""

    def __init__(self, params: Params) -> None:
        table = params.file("weights", "The table that train.py wrote")
        self.weights = np.loadtxt(io.BytesIO(table)) if table else None

    def station_access(self, view: StationView, rng: Rng) -> StationAnswer:
        if self.weights is None:
            raise ValueError("set the parameter `weights`")
        return ACTIONS[choose(self.weights, *observe(view))]
