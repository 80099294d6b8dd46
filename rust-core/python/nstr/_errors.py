"""What the package raises. The messages are the command's."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pandas import DataFrame


class Error(Exception):
    """A run, or anything else but the input, has failed."""

    __module__ = "nstr"

    rows: DataFrame | None = None
    """The rows of a study's other points, if it has any."""


class BadInput(Error, ValueError):
    """A key, a value or a file is at fault."""

    __module__ = "nstr"


class NstrWarning(UserWarning):
    """Something to know before trusting the rows."""

    __module__ = "nstr"
