import json
import os
import re
import sys
from pathlib import Path

import pytest
from support import POLICIES, QUICK, REPOSITORY, command, command_rows, trace

import nstr
from nstr import _bundle, policy

FLAGS = "--engine fast --duration 50ms --warm-up 20ms --runs 1"
ALONE = "StationAction.SEND_ALONE if view.may_send() else StationAction.REDRAW"


def deciding(expression, more=""):
    return f"""
{more}
class Mine(Policy):
    def station_access(self, view, rng):
        return {expression}
"""


@pytest.mark.parametrize("engine", ["fast", "ns3"])
@pytest.mark.parametrize(
    ("built_in", "file", "params"),
    [
        ("wait", "wait.py", {}),
        ("pifs-compensated", "compensated.py", {"cap": 40}),
        ("single-link", "single_link.py", {"link": 1}),
    ],
)
def test_a_built_in_written_in_python_gives_the_same_trace(engine, built_in, file, params):
    duration = "5s" if engine == "fast" else "200ms"
    keys = {**QUICK, "engine": engine, "duration": duration, "load": 120, "sld": 1}
    rows = nstr.simulate(keys, policy=built_in, params=params, out="rust")
    nstr.simulate(keys, policy=POLICIES / file, params=params, out="python")
    assert rows["mld_ul_mbps"][0] > 0
    assert trace("python") == trace("rust")


def test_the_classes_have_all_that_the_rust_interface_has():
    source = "".join(it.read_text() for it in REPOSITORY.glob("rust-core/policy-api/src/*.rs"))
    blocks = re.findall(
        r"^(?:pub \w+|impl) (\w+)(?:<\w+>)? \{\n(.*?)^\}", source, re.MULTILINE | re.DOTALL
    )
    # Keywords take the place of the builders, and `link` and `category` are numbers already.
    builders = {"Controls", "Category", "Link"}
    checked = set()
    for name, body in blocks:
        if name in ("Metric", "ParamInfo"):
            continue
        kind = getattr(policy, name)
        if fields := re.findall(r"^    pub (\w+):", body, re.MULTILINE):
            assert list(kind._fields) == fields
        if variants := re.findall(r"^    ([A-Z]\w+),", body, re.MULTILINE):
            assert [it.name.title().replace("_", "") for it in kind] == variants
        prefix = "" if name == "Policy" else "pub "
        methods = set(re.findall(rf"^    {prefix}fn (\w+)", body, re.MULTILINE)) - {"new", "values"}
        assert name in builders or methods <= set(dir(kind))
        checked.add(name)
    assert {"Policy", "LinkView", "Decision", "Activity", "Rng"} <= checked


def test_the_scaffold_runs_in_a_sweep_and_passes_the_check():
    assert "Wrote a policy in new/mine.py" in command("policy new new/mine.py").stdout
    assert "exists" in command("policy new new/mine.py", status=2).stderr
    assert "patience" in command("policy list new/mine.py").stdout
    rows = nstr.simulate(policy="new/mine.py", params={"patience": [0, 1000]}, **QUICK)
    assert rows["params.patience"].tolist() == [0, 1000]
    assert rows["mld_ul_mbps"].nunique() == 2
    command("policy check new/mine.py --scenarios 3")


def test_the_check_finds_a_policy_that_draws_from_elsewhere(write):
    write(
        "mine.py",
        deciding(
            f"({ALONE}) if random() < 0.5 else StationAction.REDRAW", "from random import random"
        ),
    )
    assert "two runs differ" in command("policy check mine.py --scenarios 3", status=1).stdout


def test_a_policy_needs_no_package_and_a_built_in_no_python():
    bare = {**_bundle.environment(), "NSTR_PYTHON": os.path.realpath(sys.executable)}
    line = f"simulate {FLAGS} --policy '{POLICIES}/wait.py'"
    command(line, program=_bundle.program(), env=bare)
    bare["NSTR_PYTHON"] = "no-such-python"
    assert "NSTR_PYTHON" in command(line, 2, _bundle.program(), env=bare).stderr
    command(f"simulate {FLAGS}", program=_bundle.program(), env=bare)


@pytest.mark.parametrize("engine", ["fast", "ns3"])
def test_an_exception_stops_the_run_with_its_traceback_and_the_time(engine, write):
    write(
        "mine.py", deciding(f"fail() if view.now_ns > 1e7 else {ALONE}", "def fail():\n    1 / 0")
    )
    with pytest.raises(nstr.Error) as caught:
        nstr.simulate({**QUICK, "engine": engine}, policy=["wait", "mine.py"])
    message = str(caught.value)
    assert re.search(r"policy `mine` raised an exception at 0\.\d{9} s of simulated time", message)
    assert re.search(r'mine.py", line 7, in station_access.*line 4, in fail', message, re.DOTALL)
    assert "ZeroDivisionError" in message
    assert not isinstance(caught.value, nstr.BadInput)
    assert caught.value.rows["policy"].tolist() == ["wait"]


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ("None", "from `station_access`, expected StationAction, but got None"),
        ("ApAction.REDRAW", "expected StationAction, but got ApAction.REDRAW"),
        ("HoldFor(4.5)", "`duration_ns`: expected an int that is not negative, but got 4.5"),
        ("HoldFor(0)", "HoldFor needs from 1 to"),
        ("Decision(StationAction.REDRAW, own=Adjustment(-1))", "`own`: `add_slots`: expected"),
        ("Decision(StationAction.REDRAW, own=3)", "`own`: expected Adjustment, but got 3"),
        ("__import__('sys').exit(0)", "SystemExit"),
    ],
)
def test_a_wrong_answer_is_named(answer, message, write):
    with pytest.raises(nstr.Error, match=re.escape(message)):
        nstr.simulate(policy=write("mine.py", deciding(answer)), **QUICK)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("def broken(:", "SyntaxError"),
        ("import nowhere", "No module named 'nowhere'\nThis is .*NSTR_PYTHON"),
        ("x = 1", "defines no subclass"),
        ("class Mine(Policy):\n    def station_acess(self): ...", "no method `station_access`"),
        (deciding("0") + "    def ap_acess(self): ...", "did you mean `ap_access`"),
        (deciding("0") + deciding("0").replace("Mine", "Other"), "Mine and Other"),
        (deciding("0") + "    def __init__(self, p): p.integer('n', 0, (-1, 1))", "parameter `n`"),
        (deciding("0") + "    def __init__(self, p): p.reject('never')", "`mine`: never"),
    ],
)
def test_a_file_that_is_no_policy_is_bad_input(text, message, write):
    with pytest.raises(nstr.BadInput, match=message):
        nstr.simulate(policy=write("mine.py", text), **QUICK)


def test_a_networks_command_is_given_once_for_all_its_failed_seeds(write):
    broken = write("mine.py", deciding("1 / 0"))
    network = REPOSITORY / "scenarios/xr.toml"
    told = command(f"simulate '{network}' --policy '{broken}' --engine fast --runs 3", 1).stderr
    assert told.count("to repeat it: nstr simulate") == 1
    assert told.count("the command above, with --seed") == 2


def test_a_call_that_never_returns_is_stopped(write, monkeypatch):
    monkeypatch.setenv("NSTR_POLICY_TIMEOUT", "0.3")
    with pytest.raises(nstr.Error, match="`mine` has not returned from a call"):
        nstr.simulate(policy=write("mine.py", deciding("time.sleep(600)", "import time")), **QUICK)


def test_parameters_are_read_and_checked_as_in_rust(write):
    write("table.bin", "contents")
    write(
        "mine.py",
        deciding(ALONE)
        + """
    def __init__(self, p):
        print([
            p.integer("n", 1, (0, 9)), p.number("x", 0.5, (0, 1)), p.flag("on", False),
            p.duration_ns("t", 0, (0, 10**6)), p.link("link", Link.FIRST),
            p.choice("way", "up", ["up", "down"]), p.file("table"),
        ])
""",
    )
    params = "n=3 X=0.25 on=true t=45us link=1 way=DOWN table=table.bin"
    line = f"simulate {FLAGS} --policy mine.py --format json --param "
    done = command(line + " --param ".join(params.split()))
    assert "[3, 0.25, True, 45000, <Link.SECOND: 1>, 'down', b'contents']" in done.stderr
    assert len(json.loads(done.stdout)) == 1
    refusal = "`n` must be a whole number from 0 to 9, not `10`"
    assert refusal in command(line + "n=10", status=2).stderr


def test_a_policy_can_be_made_and_asked_in_a_unit_test(monkeypatch):
    monkeypatch.syspath_prepend(POLICIES)
    from single_link import SingleLink

    mine, rng = SingleLink(policy.Params(link=policy.Link.SECOND)), policy.Rng(1)
    view = policy.StationView(link=policy.Link.SECOND)
    assert mine.station_access(view, rng) is policy.StationAction.SEND_ALONE
    assert mine.station_access(policy.StationView(), rng) is policy.StationAction.REDRAW


def test_a_change_to_any_file_of_a_policy_makes_new_runs(write):
    imports = "import numpy, helper\nWEIGHTS = numpy.loadtxt('weights.txt')"
    files = {"mine.py": deciding(ALONE, imports), "helper.py": "", "weights.txt": "1 2"}
    for name, text in files.items():
        write(name, text)
    line = f"simulate {FLAGS} --policy mine.py --out runs"
    assert "simulating" in command(line).stderr
    assert "nothing to simulate" in command(line).stderr
    for name, text in files.items():
        write(name, text + "\n# changed\n")
        assert "simulating" in command(line).stderr, name


def test_two_policies_each_have_their_own_helper(write):
    for folder, action in [("a", ALONE), ("b", "StationAction.REDRAW")]:
        write(f"{folder}/helper.py", f"from nstr.policy import *\nact = lambda view: {action}")
        write(f"{folder}/mine.py", deciding("helper.act(view)", "import helper"))
    rows = command_rows(f"simulate {FLAGS} --sld 0 --policy a/mine.py,b/mine.py")
    assert [row["mld_ul_mbps"] > 0 for row in rows] == [True, False]


@pytest.mark.parametrize("engine", ["fast", "ns3"])
def test_every_method_is_called_and_an_open_file_is_complete(engine):
    keys = {**QUICK, "engine": engine, "sld": 1, "load": 100}
    nstr.simulate(keys, policy=POLICIES / "witness.py")
    methods = {name for name in vars(policy.Policy) if name.islower() and name[0] != "_"}
    assert set(Path("calls.txt").read_text().split()) == methods - {"take_over"}
