"""The Gymnasium environment `nstr/Access-v0`, and the way from its agents to policies."""

from __future__ import annotations

from typing import Any

from .._keys import Scenario
from ._decisions import ACTIONS, FEATURES, DecisionEnv, observe
from ._environment import Step
from ._parameters import PARAMETER_FEATURES, ParameterEnv

__all__ = [
    "ACTIONS",
    "FEATURES",
    "PARAMETER_FEATURES",
    "DecisionEnv",
    "ParameterEnv",
    "Step",
    "make",
    "observe",
]


def make(scenario: Scenario = None, **keys: Any) -> DecisionEnv | ParameterEnv:
    """What `gymnasium.make("nstr/Access-v0", ...)` calls. `parameters` chooses the second kind."""
    if "parameters" in keys:
        return ParameterEnv(scenario, **keys)
    return DecisionEnv(scenario, **keys)
