"""Typed parameters. They are declared here; nstr reads and checks what the user typed."""

from __future__ import annotations

from pathlib import Path
from typing import Any, Sequence

from ._views import Link


class Params:
    """The values that the user set. In a test, `Mine(Params(patience=3))` makes a policy.

    Reading a parameter is what declares it, so read every one, whatever the values of the others.
    A range includes both its ends.
    """

    def __init__(self, /, **values: object) -> None:
        self._values = values
        self._declared: dict[str, tuple[object, ...]] = {}
        self._refusal: str | None = None

    def integer(self, name: str, default: int, range: tuple[int, int], help: str = "") -> int:
        """A whole number that is not negative."""
        return int(self._read("integer", name, help, default, range))

    def number(
        self, name: str, default: float, range: tuple[float, float], help: str = ""
    ) -> float:
        """A real number."""
        return float(self._read("number", name, help, default, range))

    def duration_ns(
        self, name: str, default_ns: int, range_ns: tuple[int, int], help: str = ""
    ) -> int:
        """A time in nanoseconds, which the user writes with a unit: `45us`, `1.5ms`."""
        return int(self._read("duration", name, help, default_ns, range_ns))

    def flag(self, name: str, default: bool, help: str = "") -> bool:
        """`true` or `false`."""
        return bool(self._read("flag", name, help, default))

    def link(self, name: str, default: Link, help: str = "") -> Link:
        """A link: `0` or `1`."""
        return Link(int(self._read("choice", name, help, str(int(default)), ["0", "1"])))

    def choice(self, name: str, default: str, options: Sequence[str], help: str = "") -> str:
        """One of the `options`, among which `default` must be."""
        return str(self._read("choice", name, help, default, options))

    def file(self, name: str, help: str = "") -> bytes | None:
        """The contents of the file that the user names, such as a trained model, if any."""
        path = self._read("file", name, help, None)
        return None if path is None else Path(path).read_bytes()

    def reject(self, reason: str) -> None:
        """Refuses values that are each valid but do not go together."""
        self._refusal = self._refusal or reason

    def _read(
        self, kind: str, name: str, help: str, default: object, allowed: Sequence[object] = ()
    ) -> Any:
        self._declared[name] = (kind, name, help, default, tuple(allowed))
        return self._values.get(name, default)
