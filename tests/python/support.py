"""The installed command, and the files that it leaves."""

import json
import shlex
import subprocess
import sys
from pathlib import Path

REPOSITORY = Path(__file__).parents[2]
POLICIES = Path(__file__).parent / "policies"
COMMAND = Path(sys.executable).with_name("nstr")
QUICK = {"engine": "fast", "duration": "50ms", "warm_up": "20ms", "runs": 1}


def command(line, status=0, program=COMMAND, **options):
    done = subprocess.run(
        [program, *shlex.split(line)], capture_output=True, text=True, check=False, **options
    )
    assert done.returncode == status, done.stderr
    return done


def command_rows(line):
    return json.loads(command(f"{line} --format json").stdout)


def trace(folder):
    """The bytes of each table of the one run under `folder`."""
    (run,) = Path(folder).glob("*/seed-*")
    return {table.name: table.read_bytes() for table in run.glob("*.csv")}
