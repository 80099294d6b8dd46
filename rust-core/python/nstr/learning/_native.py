"""The library `nstr-episode`, which runs the fast engine inside this process."""

from __future__ import annotations

import ctypes
from ctypes import POINTER, c_bool, c_int, c_uint64, c_void_p, py_object
from typing import Any

import numpy as np

from .. import _bundle
from .._errors import Error

# The bits of a step's status.
OVER = 1
MASKED = 2


class Pointers(ctypes.Structure):
    _fields_ = [("observation", c_void_p), ("mask", c_void_p), ("step", c_void_p)]


_library = ctypes.PyDLL(str(_bundle.file("libnstr_episode.so")))


def _function(name: str, result: Any, *arguments: Any) -> Any:
    function = _library[f"nstr_{name}"]
    function.restype, function.argtypes = result, arguments
    return function


_fault = _function("fault", py_object)
feature_names = _function("feature_names", py_object)
observe = _function("observe", c_int, py_object, py_object, c_bool, Pointers)
open_ = _function("open", c_int, py_object, py_object, c_bool, Pointers, POINTER(c_void_p))
close = _function("close", None, c_void_p)
reset = _function("reset", c_int, c_void_p, c_uint64)
tune = _function("tune", c_int, c_void_p, py_object)
check = _function("check", c_int, c_void_p, py_object)
view = _function("view", py_object, c_void_p)
# It takes the handle and an int. Declaring that would make each call half as slow again.
act = _library["nstr_act"]

FEATURES: tuple[str, ...] = feature_names()


def checked(status: int, kind: type[Error] = Error) -> int:
    """`status`, unless it tells of a failure."""
    if status < 0:
        raise kind(_fault())
    return status


class Outputs:
    """The arrays that the library fills in."""

    def __init__(self, actions: int, step_fields: int = 0) -> None:
        self.observation = np.zeros(len(FEATURES), np.float32)
        self.mask = np.zeros(actions, np.int8)
        self.step = np.zeros(step_fields)
        arrays = self.observation, self.mask, self.step
        self.pointers = Pointers(*(array.ctypes.data for array in arrays))
