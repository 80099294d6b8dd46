"""What nstr's Rust core calls to load a policy and to make its instances."""

from __future__ import annotations

import difflib
import inspect
import sys
import traceback
from abc import ABCMeta
from enum import Enum
from pathlib import Path
from types import ModuleType, TracebackType
from typing import Any, Callable

from .. import policy as interface
from ._params import Params
from ._policy import Metrics, Policy
from ._rng import Rng  # noqa: F401 - The core makes one for each device.
from ._source import Source

_loaded: dict[str, Loaded] = {}


class Refusal(Exception):
    """A mistake that a traceback would not help to explain."""


class Loaded:
    """The policy class of a file, and what it says of itself."""

    def __init__(self, path: Path) -> None:
        self.source = Source(path)
        params = Params()
        with self.source.running() as module:
            self._class = kind = _policy_class(module)
            self._construct(params)
        self._names = list(params._declared)
        self.name = kind.NAME or path.stem
        self.summary = kind.SUMMARY or " ".join((kind.__doc__ or "").split("\n\n")[0].split())
        self.keeps_to_standard = kind.KEEPS_TO_STANDARD
        self.params = tuple(params._declared.values())
        self.version = self.source.version()

    def create(self, values: tuple[object, ...]) -> tuple[Policy, str | None]:
        """An instance with a value for each parameter, and its reason if it refuses them."""
        params = Params(**dict(zip(self._names, values)))
        self.source.make_visible()
        return self._construct(params), params._refusal

    def _construct(self, params: Params) -> Policy:
        make: Callable[..., Policy] = self._class
        return make(params) if inspect.signature(make).parameters else make()


def load(path: str) -> Loaded:
    """The policy in the file. It runs once, however many devices use it, until it changes."""
    if path not in _loaded or not _loaded[path].source.is_current():
        _loaded[path] = Loaded(Path(path))
    return _loaded[path]


def _policy_class(module: ModuleType) -> type[Policy]:
    own = {
        value
        for value in vars(module).values()
        if isinstance(value, ABCMeta) and issubclass(value, Policy)
        if value.__module__ == module.__name__
    }
    last = [kind for kind in own if not any(kind in other.__mro__[1:] for other in own)]
    if not last:
        raise Refusal(
            "it defines no subclass of nstr.policy.Policy; `nstr policy new FILE.py` writes one"
        )
    if len(last) > 1:
        names = " and ".join(sorted(kind.__name__ for kind in last))
        raise Refusal(f"it defines the policies {names}; give each a file of its own")
    if "station_access" in last[0].__abstractmethods__:
        raise Refusal(f"{last[0].__name__} has no method `station_access`")
    _refuse_misspelt_methods(last[0])
    return last[0]


def _refuse_misspelt_methods(kind: type[Policy]) -> None:
    """Python would take one for a helper, and the default would run in its place."""
    methods = [name for name, _ in inspect.getmembers(kind, callable) if name[0] != "_"]
    defaults = [name for name in methods if getattr(kind, name) is getattr(Policy, name, None)]
    for name in (name for name in methods if not hasattr(Policy, name)):
        for near in difflib.get_close_matches(name.lower(), defaults, n=1, cutoff=0.85):
            raise Refusal(
                f"nstr never calls `{name}`; did you mean `{near}`? "
                "If it is a helper, start its name with _"
            )


def method(policy: Policy, name: str) -> object:
    """The bound method, or None where it is the default, which the core need not ask for."""
    bound = getattr(policy, name)
    if getattr(bound, "__func__", None) is getattr(Policy, name):
        return None

    def collect() -> tuple[tuple[str, float, bool], ...]:
        metrics = Metrics()
        bound(metrics)
        return tuple(metrics.values)

    return collect if name == "metrics" else bound


def record_class(name: str, fields: str) -> type:
    """The named tuple that the core fills or reads by position."""
    kind = getattr(interface, name)
    if list(kind._fields) != fields.split():
        raise Refusal(f"nstr.policy.{name} is from another release of nstr than its core")
    if sys.version_info >= (3, 14):
        # Tuples remember their hash there, and the core cannot mark a new one's as unknown.
        kind.__hash__ = lambda record: hash(tuple(iter(record)))
    return kind  # type: ignore[no-any-return]


def members(name: str) -> tuple[Enum, ...]:
    """The members of an enum, in order."""
    return tuple(getattr(interface, name))


def show(value: object) -> str:
    """A wrong answer, for a message."""
    return str(value) if isinstance(value, Enum) else f"{value!r:.80}"


def explain(error: BaseException, frames: TracebackType | None) -> str:
    """An exception as Python would print it, from the user's first frame on."""
    if isinstance(error, Refusal):
        return str(error)
    while frames and _is_plumbing(frames.tb_frame.f_globals):
        frames = frames.tb_next
    text = "".join(traceback.format_exception(type(error), error, frames)).rstrip()
    if isinstance(error, ModuleNotFoundError):
        text += f"\nThis is {sys.executable}; NSTR_PYTHON chooses another Python."
    return text


def _is_plumbing(module: dict[str, Any]) -> bool:
    return module.get("__name__") in (__name__, Source.__module__, "contextlib")
