"""Trains a station in the fast engine with CMA-ES, and then measures it in ns-3.

Usage, after `pip install cma`: python train.py [GENERATIONS]. It writes weights.txt here.
"""

from __future__ import annotations

import functools
import sys
from multiprocessing import Pool
from pathlib import Path
from typing import Any

import cma  # type: ignore
import gymnasium
import numpy as np
from learned import SHAPE, choose
from numpy.typing import NDArray

import nstr

NETWORK = Path(__file__).with_name("network.toml")
POLICY = Path(__file__).with_name("learned.py")
WEIGHTS = Path("weights.txt")
EPISODE_S = 1
# The final table has seeds from 1, which training must not have met.
FIRST_SEED = 1000


@functools.lru_cache(maxsize=None)
def environment() -> gymnasium.Env[Any, Any]:
    return gymnasium.make("nstr/Access-v0", scenario=NETWORK, station="learner", duration=EPISODE_S)


def throughput_mbps(weights: NDArray[Any], seed: int) -> float:
    env, weights = environment(), weights.reshape(SHAPE)
    observation, info = env.reset(seed=seed)
    total_mbit, is_over = 0.0, False
    while not is_over:
        action = choose(weights, observation, info["action_mask"])
        observation, mbit, _, is_over, info = env.step(action)
        total_mbit += float(mbit)
    return total_mbit / EPISODE_S


def train(generations: int) -> NDArray[Any]:
    search = cma.CMAEvolutionStrategy(np.zeros(np.prod(SHAPE)), 1.0, {"seed": 1, "popsize": 24})
    with Pool() as pool:
        for generation in range(generations):
            candidates = search.ask()
            # A generation meets the same packets, so that luck does not rank it.
            score = functools.partial(throughput_mbps, seed=FIRST_SEED + generation)
            scores_mbps = np.array(pool.map(score, candidates))
            search.tell(candidates, list(-scores_mbps))
            if generation % 10 == 0:
                print(f"generation {generation}: median {np.median(scores_mbps):.0f} Mbit/s")
    return np.reshape(search.result.xfavorite, SHAPE)


def main() -> None:
    np.savetxt(WEIGHTS, train(int(sys.argv[1]) if sys.argv[1:] else 60), "%.4f")
    rows = nstr.simulate(
        NETWORK,
        policy=["wait", "aware", POLICY],
        params={"weights": WEIGHTS},
        engine=["ns3", "fast"],
        duration="2s",
        warm_up="0.3s",
        per_group=True,
    )
    rows["policy"] = [Path(name).name for name in rows["policy"]]
    figures = ["throughput_mbps", "throughput_mbps_ci95", "delay_mean_ms", "violations"]
    print(rows.set_index(["source", "group", "policy"])[figures].sort_index().round(1).to_string())


if __name__ == "__main__":
    main()
