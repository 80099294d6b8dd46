"""Turns a scenario in Python's terms into arguments of the command, which alone knows the keys."""

from __future__ import annotations

import json
import os
from datetime import timedelta
from numbers import Integral, Real
from typing import Any, Iterable, Mapping, Union

from ._errors import BadInput

Scenario = Union[str, "os.PathLike[str]", Mapping[str, Any], None]


def arguments(scenario: Scenario, keys: Mapping[str, object]) -> list[str]:
    """`keys` override `scenario`, as flags override a file."""
    layers, files = [keys], []
    if isinstance(scenario, Mapping):
        layers.insert(0, scenario)
    elif scenario is not None:
        files = [path_argument(scenario)]
    return files + ["--inline=" + "\n".join(_pairs(layer)) for layer in layers]


def path_argument(path: str | os.PathLike[str]) -> str:
    """A path that cannot be taken for a flag."""
    text = os.path.expanduser(path)
    return os.path.join(os.curdir, text) if text.startswith("-") else text


def text(key: str, value: object) -> str:
    """One value, as it would be typed after a flag."""
    if isinstance(value, timedelta):
        return f"{value.total_seconds()}s"
    if isinstance(value, (str, os.PathLike)):
        return str(os.fspath(value))
    # NumPy's scalars become Python's.
    plain = getattr(value, "tolist", lambda: value)()
    if isinstance(plain, bool):
        return str(plain).lower()
    if isinstance(plain, Integral):
        return str(int(plain))
    if isinstance(plain, Real):
        return repr(float(plain))
    is_class = isinstance(value, type) or hasattr(value, "station_access")
    advice = "; runs have processes of their own, so name the policy's file" if is_class else ""
    raise BadInput(f"{key}: expected a number, a name or a list of them, not {value!r}{advice}")


def _pairs(table: Mapping[str, object], prefix: str = "") -> list[str]:
    return [
        f"{_quoted(str(key))} = {_toml(f'{prefix}{key}', value)}"
        for key, value in table.items()
        if value is not None
    ]


def _toml(key: str, value: object) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(_pairs(value, f"{key}.")) + "}"
    is_list = not isinstance(value, (str, bytes, type)) and getattr(value, "ndim", 1) > 0
    if is_list and isinstance(value, Iterable):
        return "[" + ", ".join(_toml(key, item) for item in value) + "]"
    # The command reads every value from its text, so a number may be quoted too.
    return _quoted(text(key, value))


def _quoted(words: str) -> str:
    return json.dumps(words, ensure_ascii=False).replace("\x7f", "\\u007f")
