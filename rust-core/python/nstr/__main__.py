"""The `nstr` command that pip installs. It becomes the bundled program."""

import os
import signal
import sys

from . import _bundle
from ._errors import Error


def main() -> None:
    try:
        program, environment = _bundle.program(), _bundle.environment()
    except Error as error:
        sys.exit(f"error: {error}")
    # Python ignores it, and the program's own children would inherit that.
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    os.execve(program, ["nstr", *sys.argv[1:]], environment)


if __name__ == "__main__":
    main()
