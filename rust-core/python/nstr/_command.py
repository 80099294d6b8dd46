"""Runs the bundled command, and passes on its progress, warnings and errors."""

from __future__ import annotations

import re
import subprocess
import sys
import tempfile
import warnings
from contextlib import suppress
from typing import IO, NamedTuple

from . import _bundle
from ._errors import BadInput, Error, NstrWarning

_BAD_INPUT_STATUS = 2
_BAR = "{bar} {percentage:3.0f}%  {elapsed}  {desc}"
_PROGRESS = re.compile(r"progress: (?P<share>[\d.]+) (?P<message>.*)")
_ANNOUNCEMENT = re.compile(r"simulating \d+ run|\d+ of \d+ runs are done already")
_FAILED_RUN = "a run failed"


class Outcome(NamedTuple):
    output: str
    warnings: list[str]
    error: Error | None

    def report(self, stacklevel: int) -> None:
        """Gives its warnings, as from the frame so far above the caller, and raises its error."""
        for warning in self.warnings:
            warnings.warn(warning, NstrWarning, stacklevel=stacklevel + 1)
        if self.error:
            raise self.error


def run(arguments: list[str], progress: bool | None = False) -> Outcome:
    if progress is None:
        progress = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(
            [_bundle.program(), *arguments],
            env={**_bundle.environment(), "NSTR_PROGRESS_READER": "1"},
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
            # Ctrl-C must reach it once only, from us: a second signal cuts its tidying short.
            start_new_session=True,
        )
        with process:
            assert process.stderr
            try:
                notes, complaint = _listen(process.stderr, progress)
                status = process.wait()
            except BaseException:
                _stop(process, process.stderr)
                raise
        output.seek(0)
        printed = output.read().decode()
    if status == 0:
        return Outcome(printed, notes, None)
    kind = BadInput if status == _BAD_INPUT_STATUS else Error
    return Outcome(printed, notes, kind(complaint or f"nstr ended with status {status}"))


def _listen(lines: IO[str], progress: bool) -> tuple[list[str], str]:
    """The warnings and the error's message. Other lines, such as a policy's, are shown at once."""
    from tqdm import tqdm

    notes: list[str] = []
    errors: list[str] = []
    bar = tqdm(total=1, bar_format=_BAR, leave=False, delay=0.1, miniters=0, disable=not progress)
    with bar:
        for line in lines:
            kind, _, rest = line.partition(": ")
            if step := _PROGRESS.match(line):
                bar.set_description_str(step["message"], refresh=False)
                bar.update(float(step["share"]) - bar.n)
            elif kind == "warning":
                notes.append(rest.strip())
            elif kind == "error":
                errors.append(rest)
                # The sweep goes on, perhaps for hours.
                if progress and rest.startswith(_FAILED_RUN):
                    bar.write(line, file=sys.stderr, end="")
            elif errors and (line.startswith(" ") or not errors[-1].startswith(_FAILED_RUN)):
                errors[-1] += line
            elif progress or not _ANNOUNCEMENT.match(line):
                bar.write(line, file=sys.stderr, end="")
    # The last error sums up, and the first stands for all the failed runs.
    message = "".join(errors[:1] + errors[1:][-1:])
    # What follows a message of the argument parser is about typing flags.
    return notes, message.partition("\nUsage: ")[0].strip()


def _stop(process: subprocess.Popen[str], lines: IO[str]) -> None:
    """Lets the command keep its finished runs and cancel its jobs, unless interrupted again."""
    try:
        process.terminate()
        with suppress(OSError):
            _listen(lines, progress=False)
        process.wait()
    finally:
        process.kill()
