"""The command's studies, as functions that return its rows."""

from __future__ import annotations

import json
import os
from typing import TYPE_CHECKING, Any

from . import _command, _keys
from ._errors import BadInput
from ._keys import Scenario

if TYPE_CHECKING:
    from pandas import DataFrame


def simulate(scenario: Scenario = None, *, progress: bool | None = None, **keys: Any) -> DataFrame:
    """Simulates in ns-3, or with `engine="fast"` in the fast engine.

    `scenario` is a TOML file, or a dict with the same contents. `keys` are those of `nstr keys`,
    and override it. A list, range or array of values is a sweep. `progress` shows or hides the bar,
    which by default a terminal and a notebook have.
    """
    return _rows(["simulate", *_keys.arguments(scenario, keys)], keys, progress)


def predict(scenario: Scenario = None, *, progress: bool | None = None, **keys: Any) -> DataFrame:
    """Solves an analytical model. The arguments are those of `simulate`."""
    return _rows(["predict", *_keys.arguments(scenario, keys)], keys, progress)


def compare(scenario: Scenario = None, *, progress: bool | None = None, **keys: Any) -> DataFrame:
    """Predicts and simulates, and gives both with the error. The arguments are `simulate`'s."""
    return _rows(["compare", *_keys.arguments(scenario, keys)], keys, progress)


def analyze(path: str | os.PathLike[str], **options: Any) -> DataFrame:
    """The figures of a run, a folder of runs or a trace.

    `options` are the flags of `nstr analyze`, such as `per_device=True` or `from_="1s"`.
    """
    arguments = ["analyze", _keys.path_argument(path)]
    for name, value in options.items():
        flag = "--" + name.rstrip("_")
        text = "false" if value is None else _keys.text(name, value)
        arguments += {"true": [flag], "false": []}.get(text, [f"{flag}={text}"])
    return _rows(arguments, options, progress=False)


def _rows(arguments: list[str], keys: dict[str, Any], progress: bool | None) -> DataFrame:
    if "format" in keys:
        raise BadInput("format: the rows come as a DataFrame, which has to_csv, to_latex and more")
    outcome = _command.run([*arguments, "--format=json"], progress)
    if outcome.error and outcome.output.endswith("]\n"):
        outcome.error.rows = _frame(outcome.output)
    outcome.report(stacklevel=3)
    return _frame(outcome.output)


def _frame(output: str) -> DataFrame:
    # Not at the top, because the command and every run of a policy import this package too.
    import pandas

    # pandas.read_json would round the numbers, and make dates and numbers of names.
    frame = pandas.DataFrame(json.loads(output))
    return frame.astype({column: float for column in frame if frame[column].isna().all()})
