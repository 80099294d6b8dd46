"""Registers `nstr/Access-v0` once Gymnasium is imported, whether before this package or after.

Importing it here would slow the start of the command, and of every run of a policy.
"""

from __future__ import annotations

import importlib.util
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any


def register_environment() -> None:
    if sys.modules.get("gymnasium"):
        _register(sys.modules["gymnasium"])
    else:
        sys.meta_path.insert(0, _Watch())


def _register(gymnasium: ModuleType) -> None:
    # The environment refuses a step before a reset itself, and the two wrappers that would check
    # on it take a fifth of a step's time.
    gymnasium.register(
        "nstr/Access-v0", "nstr.learning:make", order_enforce=False, disable_env_checker=True
    )


class _Watch:
    """A finder that leaves the finding to the others, and follows up on Gymnasium's loading."""

    _is_asking = False

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if name != "gymnasium" or self._is_asking:
            return None
        self._is_asking = True
        try:
            spec = importlib.util.find_spec(name)
        finally:
            self._is_asking = False
        if spec and spec.loader:
            loader: Any = spec.loader
            execute = loader.exec_module

            def execute_and_register(module: ModuleType) -> None:
                execute(module)
                if module.__name__ == name:
                    _register(module)

            loader.exec_module = execute_and_register
        return spec
