import pickle
import subprocess
import sys

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from support import POLICIES, REPOSITORY

import nstr
from nstr.learning import ACTIONS, FEATURES, observe
from nstr.policy import Adjustment, Decision, HoldFor, StationAction

CELL = {"mld": 1, "sld": 1, "duration": "1s", "warm_up": 0}
TUNED = {**CELL, "policy": "adaptive", "parameters": {"chance": (0.0, 1.0)}, "interval": "30ms"}
KINDS = pytest.mark.parametrize("keys", [CELL, TUNED], ids=["decisions", "parameters"])
HOLD, SEND_ALONE, SEND_BOTH, REDRAW = range(4)


def make(*scenario, **keys):
    return gymnasium.make("nstr/Access-v0", **dict(zip(["scenario"], scenario)), **keys)


def play(env, choose, seed=1):
    """Each step of an episode, as the environment returned it."""
    observation, info = env.reset(seed=seed)
    steps = []
    while not (steps and steps[-1][3]):
        steps.append(env.step(choose(observation, info)))
        observation, *_, info = steps[-1]
    return steps


def total(steps):
    return sum(step[1] for step in steps)


def wait(observation, info):
    seen = dict(zip(FEATURES, observation))
    if not seen["other_idle"]:
        return REDRAW
    return SEND_BOTH if seen["other_holding"] else HOLD if seen["other_ready"] else SEND_ALONE


def station_mbit(rows):
    """In a second, on its two links."""
    return 2 * (rows["mld_ul_mbps"][0] + rows["mld_dl_mbps"][0])


@pytest.mark.parametrize("modules", ["nstr, gymnasium", "gymnasium, nstr"])
def test_it_is_registered_in_either_order_of_imports(modules):
    subprocess.run(
        [sys.executable, "-c", f"import {modules}; gymnasium.spec('nstr/Access-v0')"], check=True
    )


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "keys", [CELL, TUNED, {**TUNED, "parameters": {"over_noise": [True, False]}}]
)
def test_it_passes_the_checker(keys):
    check_env(make(**keys).unwrapped)


@KINDS
def test_a_seed_repeats_exactly_even_after_an_abandoned_episode(keys):
    def episode(env, seed):
        env.action_space.seed(0)
        steps = play(env, lambda *_: env.action_space.sample(), seed)
        return [(observation.tolist(), reward) for observation, reward, *_ in steps]

    env = make(**keys)
    first = episode(env, 7)
    env.reset()
    env.step(env.action_space.sample())
    assert episode(env, 7) == first == episode(pickle.loads(pickle.dumps(env.unwrapped)), 7)
    assert episode(env, 8) != first


@pytest.mark.parametrize("warm_up", [0, "100ms"])
def test_an_agent_that_waits_earns_what_the_command_measures(warm_up):
    keys = {**CELL, "warm_up": warm_up, "load": 150}
    rows = nstr.simulate(keys, engine="fast", runs=1, seed=5)
    steps = play(make(**keys), wait, seed=5)
    assert total(steps) == pytest.approx(station_mbit(rows), rel=1e-9)
    assert not any(step[2] or step[4]["masked"] for step in steps)


@pytest.mark.parametrize("warm_up", [0, "100ms"])
def test_new_parameters_keep_what_a_policy_has_learnt(warm_up):
    keys = {**CELL, "policy": "adaptive", "warm_up": warm_up}
    rows = nstr.simulate(keys, params={"over_noise": True}, engine="fast", runs=1)
    # The same value in two spellings, so that the policy is made anew for every step.
    env = make(**keys, parameters={"chance": ["0.75", "0.750"]}, interval="10ms")
    actions = iter([[0], [1]] * 50)
    steps = play(env, lambda *_: next(actions))
    assert len(steps) == 100
    assert total(steps) == pytest.approx(station_mbit(rows), rel=1e-9)


def test_parameters_take_effect_in_a_python_policy_and_may_be_refused_together(write):
    mine = write(
        "mine.py",
        """
        class Mine(Policy):
            def __init__(self, params):
                self.sends = params.flag("sends", False)
                self.generation = 0
                if params.flag("refuses", False):
                    params.reject("not together")
            def take_over(self, earlier):
                self.generation = earlier.generation + 1
            def station_access(self, view, rng):
                sends = self.sends and self.generation > 1 and view.may_send()
                return StationAction.SEND_ALONE if sends else StationAction.REDRAW
        """,
    )
    flags = {"sends": [False, True], "refuses": [False, True]}
    env = make(**CELL, direction="ul", policy=mine, parameters=flags)
    env.reset(seed=1)
    steps = [env.step(action) for action in [[1, 0], [0, 0], [1, 1], [1, 0]]]
    assert [step[1] > 0 for step in steps] == [False, False, False, True]
    assert [step[4]["masked"] for step in steps] == [False, False, True, False]


def test_the_delay_reward_is_the_time_that_packets_waited():
    keys = {**CELL, "direction": "ul", "traffic": "poisson", "load": 20}
    rows = nstr.simulate(keys, engine="fast", runs=1)
    env, seen = make(**keys, reward="delay"), []
    steps = play(env, lambda *now: seen.append(env.unwrapped.last_step) or wait(*now))
    seen.append(env.unwrapped.last_step)
    delivered, delay_s = sum(it.delivered for it in seen), sum(it.delay_s for it in seen)
    assert 1e3 * delay_s / delivered == pytest.approx(rows["mld_ul_delay_mean_ms"][0], rel=0.01)
    still_waiting_s = -total(steps) - delay_s
    assert -1e-9 <= still_waiting_s <= 1e-9 + seen[-1].queued * 0.05
    assert total(play(env, lambda *_: REDRAW)) < 100 * total(steps)


def test_the_delay_reward_refuses_a_warm_up():
    with pytest.raises(nstr.BadInput, match="cannot go with a warm_up"):
        make(**{**CELL, "warm_up": 0.1}, reward="delay")


def test_a_function_of_the_step_is_a_reward():
    assert total(play(make(**CELL, reward=lambda step: step.duration_s), wait)) == pytest.approx(1)


def test_a_masked_action_is_a_redraw_and_the_mask_is_the_one_that_a_policy_gets():
    actions = [*ACTIONS, HoldFor(0), Decision(StationAction.REDRAW, own=Adjustment(window=2**20))]
    # Beside legacy stations, random actions seldom get both links to zero together.
    env, twin = (make(**CELL | {"sld": 0, "duration": "10s"}, actions=actions) for _ in range(2))
    with pytest.raises(nstr.Error, match="call `reset` first"):
        env.step(REDRAW)
    (observation, info), _ = env.reset(seed=1), twin.reset(seed=1)
    ever_open = np.zeros(len(actions), bool)
    for action in np.random.default_rng(1).integers(len(actions), size=500):
        mask = info["action_mask"]
        np.testing.assert_equal(observe(env.unwrapped.view, actions), (observation, mask))
        ever_open |= env.unwrapped.action_masks()
        observation, *_, info = env.step(action)
        assert info["masked"] == (not mask[action])
        np.testing.assert_equal(twin.step(action if mask[action] else REDRAW)[0], observation)
    assert ever_open.tolist() == [True] * 4 + [False] * 2
    with pytest.raises(nstr.BadInput, match="from 0 to 5"):
        env.step(6)


@pytest.mark.parametrize(("engine", "keep_rules"), [("ns3", True), ("fast", True), ("fast", False)])
def test_any_open_action_keeps_the_rules_unless_that_is_turned_off(engine, keep_rules, write):
    mine = write(
        "mine.py",
        f"""
        from nstr.learning import ACTIONS, observe
        class Mine(Policy):
            def station_access(self, view, rng):
                choices = observe(view, keep_rules={keep_rules})[1].nonzero()[0]
                return ACTIONS[choices[rng.draw(len(choices) - 1)]]
        """,
    )
    duration = "10s" if engine == "fast" else "300ms"
    rows = nstr.simulate(policy=mine, engine=engine, sld=1, duration=duration, warm_up=0, runs=1)
    assert rows["mld_ul_mbps"][0] > 0
    assert (rows["violations"][0] == 0) == keep_rules


@KINDS
@pytest.mark.parametrize("mode", ["sync", "async"])
def test_vector_environments_match_single_ones_and_start_again(keys, mode):
    keys = {**keys, "duration": "60ms"}
    envs = gymnasium.make_vec("nstr/Access-v0", 2, mode, **keys)
    action = np.ones(envs.action_space.shape, envs.action_space.dtype)
    expected = play(make(**keys), lambda *_: action[1], seed=4)
    envs.reset(seed=3)
    steps = [envs.step(action) for _ in range(len(expected) + 2)]
    envs.close()
    assert [step[1][1] for step in steps[:-2]] == [step[1] for step in expected]
    assert [step[3][1] for step in steps[-3:]] == [True, False, False]


def test_it_runs_a_named_station_of_a_network_beside_a_python_policy():
    file = REPOSITORY / "scenarios/xr.toml"
    rewards = [
        total(play(make(file, station=station, policy=policy, duration="200ms"), wait))
        for station, policy in [
            ("mld1", "wait"),
            ("mld1", POLICIES / "wait.py"),
            ("headset", "wait"),
        ]
    ]
    assert rewards[0] == rewards[1] != rewards[2]


def test_another_stations_exception_is_raised_by_the_step(write):
    mine = write("mine.py", "class Mine(Policy):\n    def station_access(*_): raise KeyError('x')")
    with pytest.raises(nstr.Error, match=r"(?s)simulated time.*KeyError: 'x'"):
        play(make(mld=2, policy=mine), wait)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"mld": 0}, "no NSTR station"),
        ({"station": "tv"}, "`tv`; the groups are mld"),
        ({"direction": "dl"}, "no uplink flow"),
        ({"sld": [1, 2]}, "a sweep of 2"),
        ({"phy": "spectrum"}, "the fast engine does not model"),
        ({"seed": 1}, "`reset`"),
        ({"reward": "speed"}, "'throughput', 'delay' or a function"),
        ({"actions": ["send"]}, "expected StationAction, but got 'send'"),
        ({"interval": "1ms"}, "needs `parameters`"),
        ({**TUNED, "interval": "soon"}, "`interval` must be a time"),
        ({**TUNED, "parameters": {"chanse": [1]}}, "unknown parameter `chanse`"),
        ({**TUNED, "parameters": {"chance": (0, 2)}}, "from 0 to 1, not `2`"),
        ({**TUNED, "parameters": {"chance": 1}}, "a list of values"),
    ],
)
def test_bad_input_is_refused_when_it_is_made(keys, message):
    with pytest.raises(nstr.BadInput, match=message):
        make(**keys)
