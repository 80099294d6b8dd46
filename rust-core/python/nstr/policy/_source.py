"""Runs a policy's file, and finds out which other files of the user's it is made from."""

from __future__ import annotations

import hashlib
import os
import sys
from contextlib import contextmanager
from pathlib import Path
from types import FrameType, ModuleType
from typing import Any, ClassVar, Iterator

_PACKAGE_FOLDERS = {"site-packages", "dist-packages"}
_SYSTEM_FOLDERS = ("/dev/", "/proc/", "/sys/")


class Source:
    """A policy's file, with the modules that it imports and the files that it reads."""

    _recording: ClassVar[Source | None] = None
    _visible: ClassVar[Source | None] = None
    _has_hook: ClassVar[bool] = False

    def __init__(self, path: Path) -> None:
        self.path = path
        self._libraries = [
            folder
            for folder in map(Path, filter(os.path.isabs, sys.path))
            if folder.resolve() != path.parent
        ]
        self._modules: dict[str, ModuleType] = {}
        self._stamps = {path: _stamp(path)}

    @contextmanager
    def running(self) -> Iterator[ModuleType]:
        """Runs the file. What is imported or read until the block ends counts as part of it."""
        module = ModuleType(f"nstr_policy_{self.path.stem}")
        module.__file__ = str(self.path)
        self.make_visible()
        known, path, spares_bytecode = set(sys.modules), sys.path[:], sys.dont_write_bytecode
        if not Source._has_hook:
            sys.addaudithook(_note_reading)
            Source._has_hook = True
        sys.modules[module.__name__] = module
        sys.path.insert(0, str(self.path.parent))
        # Cached bytecode misses an edit that keeps the file's size and second.
        sys.dont_write_bytecode = True
        Source._recording = self
        try:
            code = compile(self.path.read_bytes(), str(self.path), "exec", dont_inherit=True)
            exec(code, vars(module))  # noqa: S102
            yield module
        finally:
            Source._recording = None
            # A module of the user's that is first imported later would escape `version`.
            sys.path[:] = path
            sys.dont_write_bytecode = spares_bytecode
            for name in set(sys.modules) - known:
                self._note_module(name)

    def make_visible(self) -> None:
        """Swaps its modules for the last policy's, since both may have a `helper.py`."""
        for name in Source._visible._modules if Source._visible else ():
            sys.modules.pop(name, None)
        sys.modules.update(self._modules)
        Source._visible = self

    def is_current(self) -> bool:
        """Whether none of its files has changed since it ran."""
        return all(_stamp(path) == stamp for path, stamp in self._stamps.items())

    def version(self) -> str:
        """The SHA-256 of each of its files."""
        others = sorted(path for path in self._stamps if path != self.path and path.is_file())
        hashes = [f"sha256:{_hash(self.path)}"] + [f"{it.name} {_hash(it)}" for it in others]
        return ", ".join(hashes)

    def _is_library(self, file: str) -> bool:
        path = Path(file)
        if file.startswith("<") or not _PACKAGE_FOLDERS.isdisjoint(path.parts):
            return True
        return path.parent != self.path.parent and any(it in path.parents for it in self._libraries)

    def _note_module(self, name: str) -> None:
        module = sys.modules[name]
        file = getattr(module, "__dict__", {}).get("__file__")
        if isinstance(file, str) and name.split(".")[0] != "nstr" and not self._is_library(file):
            self._modules[name] = module
            self._stamps.setdefault(Path(file), _stamp(Path(file)))

    def _note_file(self, file: str, frame: FrameType | None) -> None:
        # A library reads its own settings only when it is first imported, not for every policy.
        while frame and self._is_library(frame.f_code.co_filename):
            if frame.f_code.co_filename.startswith("<frozen importlib"):
                return
            frame = frame.f_back
        if not file.startswith(_SYSTEM_FOLDERS) and not self._is_library(file):
            self._stamps.setdefault(Path(file), _stamp(Path(file)))


def _note_reading(event: str, arguments: tuple[Any, ...]) -> None:
    if event == "open" and Source._recording:
        file, _, flags = arguments
        if not isinstance(file, int) and flags & os.O_ACCMODE == os.O_RDONLY:
            Source._recording._note_file(os.path.abspath(os.fsdecode(file)), sys._getframe(1))


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


def _hash(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()
