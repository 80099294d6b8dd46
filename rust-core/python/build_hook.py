"""Has Cargo build the command and the environment's library, and puts them in the wheel."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

PARTS = ("nstr", "libnstr_episode.so")
# Lists those files, separated by colons, where they have been built already.
BUILT_VARIABLE = "NSTR_BUILT_PARTS"


class CargoHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        built = os.environ.get(BUILT_VARIABLE)
        files = {Path(it).name: it for it in (built.split(os.pathsep) if built else build(root))}
        bundle = [files[name] for name in PARTS]
        if not os.environ.get("NS3_PREFIX"):
            bundle.append(str(root / "ns3-module/build/fetch_wheel.py"))
        build_data["force_include"].update({it: f"_nstr_bundle/{Path(it).name}" for it in bundle})
        # Nothing links libpython, so one wheel serves every Python.
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_")
        build_data["pure_python"] = False


def build(root: Path) -> list[str]:
    cargo = shutil.which(os.environ.get("CARGO", "cargo"))
    cargo = cargo or shutil.which("cargo", path=os.path.expanduser("~/.cargo/bin"))
    if not cargo:
        sys.exit(
            "Building nstr takes Rust, and cargo is not on the path. A built wheel needs none."
        )
    # The build runs `python3 -m pip`, which pip's isolation leaves to this interpreter alone.
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ.get("PATH", os.defpath)])
    messages = subprocess.run(
        [cargo, "build", "--release", "--locked", "--package=nstr", "--package=nstr-episode"]
        + ["--message-format=json-render-diagnostics"],
        cwd=root,
        env={**os.environ, "PATH": path},
        stdout=subprocess.PIPE,
        check=True,
    ).stdout.splitlines()
    return [file for line in messages for file in json.loads(line).get("filenames", [])]
