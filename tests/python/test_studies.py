import os
import pty
import signal
import subprocess
import sys
import time
from contextlib import suppress
from datetime import timedelta
from pathlib import Path

import numpy as np
import pytest
from pandas.testing import assert_frame_equal
from support import QUICK, REPOSITORY, command, command_rows

import nstr

FLAGS = "--engine fast --duration 50ms --warm-up 20ms --runs 1"
ENDLESS = "import nstr; nstr.simulate(engine='ns3', duration='1000s', runs=1, out='runs')"


def records(frame):
    return frame.astype(object).where(frame.notna(), None).to_dict("records")


@pytest.mark.parametrize("study", ["simulate", "predict", "compare"])
def test_rows_are_the_commands_to_the_last_digit(study):
    frame = getattr(nstr, study)(mld=[1, 2], sld=range(1, 3), **QUICK)
    expected = command_rows(f"{study} --mld 1,2 --sld 1..2 {FLAGS}")
    assert list(frame) == list(expected[0])
    assert records(frame) == expected
    assert frame["str_ul_mbps"].dtype == float


def test_ns3_runs_and_analyze_reads_what_it_kept():
    simulated = nstr.simulate(**{**QUICK, "engine": "ns3"}, out=Path("-my runs, kept"))
    assert simulated["source"].tolist() == ["ns3"]
    assert simulated["sld_ul_mbps"][0] > 50
    assert_frame_equal(nstr.analyze("-my runs, kept"), simulated)
    per_device = nstr.analyze("-my runs, kept", per_device=True, per_link=False)
    assert records(per_device) == command_rows("analyze './-my runs, kept' --per-device")


def test_numpy_values_and_times_are_values():
    frame = nstr.simulate(
        {**QUICK, "sld": 7},
        sld=np.arange(1, 3),
        mld=np.int64(1),
        rts=np.True_,
        load=np.float32(12.5),
        duration=timedelta(milliseconds=40),
        ap_policy=None,
    )
    flags = f"{FLAGS} --sld 1,2 --mld 1 --rts --load 12.5 --duration 40ms"
    assert records(frame) == command_rows(f"simulate {flags}")


def test_nested_arguments_describe_what_a_file_does(write):
    name = 'héad"set \\ 1'
    file = write(
        "home.toml",
        f"""
        [[stations]]
        name = '{name}'
        links = [0, 1]
        count = [1, 2]
        flows = [{{ name = "video", direction = "dl", traffic = "poisson", load = 30 }}]
        """,
    )
    flow = {"name": "video", "direction": "dl", "traffic": "poisson", "load": 30}
    stations = [{"name": name, "links": (0, 1), "count": [1, 2], "flows": [flow]}]
    from_file = nstr.simulate(file, **QUICK)
    assert len(from_file) == 2
    assert_frame_equal(nstr.simulate(stations=stations, **QUICK), from_file)
    assert_frame_equal(nstr.simulate({"stations": stations, **QUICK}), from_file)


def test_a_dotted_key_sweeps_part_of_a_file():
    file, key = REPOSITORY / "scenarios/xr.toml", "stations.headset.flows.video.load"
    frame = nstr.simulate(file, **QUICK, **{key: [30, 60]})
    assert frame[key].tolist() == [30, 60]
    assert records(frame) == command_rows(f"simulate '{file}' {FLAGS} --set {key}=30,60")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"mld": 900}, "^mld: .*500"),
        ({"durration": 1}, "^durration: .*`duration`"),
        ({"sld": []}, "^sld: the list is empty"),
        ({"policy": "wiat"}, "^policy: unknown policy `wiat`"),
        ({"policy": nstr.policy.Policy}, "name the policy's file"),
        ({"stations": [{"name": "a", "kind": "nope"}]}, "^stations.a.kind: "),
        ({"stations": [{"count": 1}]}, "needs a name"),
        ({"partition": "short"}, "needs --runner slurm"),
        ({"scenario": "missing.toml"}, "missing.toml"),
        ({"format": "csv"}, "DataFrame"),
    ],
)
def test_bad_input_raises_the_commands_message(keys, message):
    with pytest.raises(nstr.BadInput, match=message):
        nstr.simulate(**keys)


def test_an_unknown_option_of_analyze_is_named_without_the_usage():
    with pytest.raises(ValueError, match="--per-devise") as caught:
        nstr.analyze(".", per_devise=True)
    assert "Usage" not in str(caught.value)


def test_warnings_point_at_the_caller_and_nothing_else_is_printed(capfd):
    with pytest.warns(nstr.NstrWarning, match="no prediction") as caught:
        nstr.compare(policy="pifs", **QUICK)
    assert caught[0].filename == __file__
    assert capfd.readouterr() == ("", "")


def has_ended(process_id):
    with suppress(FileNotFoundError):
        return ") Z " in Path(f"/proc/{process_id}/stat").read_text()
    return True


def descendants(process_id):
    lists = Path(f"/proc/{process_id}/task").glob("*/children")
    children = [int(word) for file in lists for word in file.read_text().split()]
    return children + [it for child in children for it in descendants(child)]


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_terminal_shows_progress_and_no_run_outlives_the_call(stop):
    screen, terminal = pty.openpty()
    python = subprocess.Popen(
        [sys.executable, "-c", ENDLESS],
        stderr=terminal,
        env={**os.environ, "TQDM_NCOLS": "80", "TQDM_NROWS": "24"},
        # A test that was started in the background has it ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # noqa: PLW1509
    )
    os.close(terminal)
    shown = b""
    while b"0 of 1 runs, " not in shown:
        shown += os.read(screen, 4096)
    started = descendants(python.pid)
    assert len(started) == 2
    python.send_signal(stop)
    with suppress(OSError):
        while piece := os.read(screen, 4096):
            shown += piece
    python.wait()
    deadline = time.monotonic() + 60
    while not all(map(has_ended, started)):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    if stop == signal.SIGINT:
        assert b"the same command resumes" in shown
        assert shown.rstrip().endswith(b"KeyboardInterrupt")


def test_the_installed_command_is_the_whole_command():
    assert "(ns-3." in command("--version").stdout
    assert "mld" in command("simulate --mld 900", status=2).stderr
