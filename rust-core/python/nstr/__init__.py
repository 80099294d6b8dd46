"""Wi-Fi 7 NSTR multi-link operation in ns-3, from Python.

    rows = nstr.simulate(policy=["wait", "adaptive"], sld=range(1, 5), engine="fast")

`nstr.policy` is for writing policies, and `nstr.learning` for training them.
"""

from . import policy
from ._errors import BadInput, Error, NstrWarning
from ._registration import register_environment as _register_environment
from ._studies import analyze, compare, predict, simulate

__all__ = [
    "BadInput",
    "Error",
    "NstrWarning",
    "analyze",
    "compare",
    "policy",
    "predict",
    "simulate",
]

_register_environment()
