"""Readies an interpreter for policies: it makes the core's own copy of `nstr.policy` importable."""

from __future__ import annotations

import importlib
import signal
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any


class Sources:
    """Finds and loads modules from their text."""

    def __init__(self, texts: dict[str, str]) -> None:
        self._texts = texts

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        loader: Any = self
        is_package = name in ("nstr", "nstr.policy")
        return ModuleSpec(name, loader, is_package=is_package) if name in self._texts else None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        name = module.__name__
        code = compile(self._texts[name], f"<{name}>", "exec", dont_inherit=True)
        exec(code, vars(module))  # noqa: S102


def start(modules: tuple[tuple[str, str], ...], is_embedded: bool) -> ModuleType:
    finders: list[Any] = sys.meta_path
    finders.insert(0, Sources(dict(modules)))
    # The rest of the package is there only if it has been installed.
    finders.append(Sources({"nstr": ""}))
    if is_embedded:
        # Standard output is for results.
        sys.stdout = sys.stderr
        # Importing `signal` has taken Ctrl-C from the program.
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, signal.SIG_DFL)
    return importlib.import_module("nstr.policy._host")
