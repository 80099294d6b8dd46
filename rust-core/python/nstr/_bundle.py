"""The compiled parts that the wheel holds, and the ns-3 that they need."""

from __future__ import annotations

import functools
import importlib.util
import os
import runpy
import sys
import threading
from pathlib import Path

from ._errors import Error


def file(name: str) -> Path:
    # A folder apart from the package, so that an editable install has it too.
    spec = importlib.util.find_spec("_nstr_bundle")
    if spec is None or not spec.submodule_search_locations:
        raise Error("nstr's compiled parts are missing; install the package with `pip install .`")
    return Path(next(iter(spec.submodule_search_locations))) / name


def program() -> str:
    return str(file("nstr"))


def environment() -> dict[str, str]:
    """That of the program. It finds ns-3 there, and runs policies under this Python."""
    variables = dict(os.environ)
    variables["NSTR_PYTHON"] = variables.get("NSTR_PYTHON") or sys.executable
    folders = [_ns3_libraries(), variables.get("LD_LIBRARY_PATH")]
    variables["LD_LIBRARY_PATH"] = os.pathsep.join(filter(None, folders))
    return variables


@functools.lru_cache(maxsize=None)
def _ns3_libraries() -> str | None:
    script = file("fetch_wheel.py")
    if not script.exists():
        # The program was built for the user's own ns-3, and knows where that is.
        return None
    fetcher = runpy.run_path(str(script))
    notice = threading.Timer(2, print, ["Getting ns-3, which happens once"], {"file": sys.stderr})
    notice.start()
    try:
        return str(fetcher["fetch"]("ns3", fetcher["WHEELS"]["ns3"]) / "lib64")
    except fetcher["FetchError"] as error:
        raise Error(f"cannot get ns-3: {error}") from None
    except OSError as error:
        advice = "Set NSTR_CACHE_DIR to a writable folder with 400 MB free"
        raise Error(f"cannot get ns-3: {error}. {advice}") from None
    finally:
        notice.cancel()
