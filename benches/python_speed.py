"""The cost of a call of a Python policy, and the steps a second of the environment, in CPU time.

Usage, after `pip install .`: python benches/python_speed.py
"""

from __future__ import annotations

import os
import shutil
import tempfile
import time
import warnings
from pathlib import Path
from statistics import median
from typing import Any

import gymnasium
import numpy as np

import nstr

REPOSITORY = Path(__file__).resolve().parents[1]
WAIT = REPOSITORY / "tests/python/policies/wait.py"
REPEATS = 5
# Runs have both durations. The difference leaves out the start of the command and of Python.
DURATIONS_S = 1, 301
STEPS = 200_000

COUNTING = """
import atexit, pathlib, wait
calls = 0
atexit.register(lambda: calls and pathlib.Path(__file__).with_name("calls").write_text(str(calls)))

class Counting(wait.Wait):
    def station_access(self, view, rng):
        global calls
        calls += 1
        return super().station_access(view, rng)
"""


def run_cpu_s(policy: str | Path, stations: int, duration_s: int) -> float:
    keys: dict[str, Any] = {"mld": stations, "sld": stations, "duration": duration_s, "warm_up": 0}
    # A Python policy's run always writes its trace, so the built-in's is made to.
    with tempfile.TemporaryDirectory() as out:
        before = os.times()
        nstr.simulate(keys, policy=policy, engine="fast", runs=1, out=out, progress=False)
        after = os.times()
    return sum(after[2:4]) - sum(before[2:4])


def count_calls(stations: int, duration_s: int) -> int:
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(WAIT, folder)
        Path(folder, "counting.py").write_text(COUNTING)
        run_cpu_s(Path(folder, "counting.py"), stations, duration_s)
        return int(Path(folder, "calls").read_text())


def call_us(stations: int) -> list[float]:
    """What a run costs more than with the built-in, by call. That includes making the views."""
    short, long = DURATIONS_S
    calls = count_calls(stations, long) - count_calls(stations, short)

    def cost_s(policy: str | Path) -> float:
        return run_cpu_s(policy, stations, long) - run_cpu_s(policy, stations, short)

    return [1e6 * (cost_s(WAIT) - cost_s("wait")) / calls for _ in range(REPEATS)]


def steps_per_s(keys: dict[str, Any]) -> list[float]:
    """With random actions, resets included."""
    env = gymnasium.make("nstr/Access-v0", **keys)
    rates = []
    for seed in range(REPEATS):
        actions = np.random.default_rng(seed).integers(4, size=STEPS).tolist()
        began_s = time.process_time()
        env.reset(seed=seed)
        for action in actions:
            if env.step(action)[3]:
                env.reset()
        rates.append(STEPS / (time.process_time() - began_s))
    return rates


def show(name: str, samples: list[float], form: str) -> None:
    print(f"| {name} | {median(samples):{form}} | {min(samples):{form}}–{max(samples):{form}} |")


def main() -> None:
    warnings.simplefilter("ignore", nstr.NstrWarning)
    print("| NSTR + legacy per link | µs per call of `wait.py` | Range |\n|---|--:|--:|")
    for stations in 2, 7:
        show(f"{stations} + {stations}", call_us(stations), ".2f")
    print("\n| Network | Steps a second | Range |\n|---|--:|--:|")
    networks: dict[str, dict[str, Any]] = {
        "2 + 2, the default": {},
        "7 + 7": {"mld": 7, "sld": 7},
        "The example's": {"scenario": REPOSITORY / "rust-core/python/example/network.toml"},
        "`xr.toml`": {"scenario": REPOSITORY / "scenarios/xr.toml"},
    }
    for name, keys in networks.items():
        show(name, steps_per_s(keys), ",.0f")


if __name__ == "__main__":
    main()
