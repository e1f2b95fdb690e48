"""What the host calls: it prepares the interpreter, and runs `plugin.run`.

The interpreter is frozen once this module has been imported. Whatever reaches for the operating
system after that would trap with no message, so the usual ways there are replaced.
"""

import builtins
import importlib
import io
import os
import random
import sys
import time
import traceback
from collections.abc import Callable
from typing import Any, NoReturn

import skein
from componentize_py_types import Err
from skein.values import text
from wit_world.imports import control

# Nothing can be imported later, so what a function is likely to import is imported now. The
# bindings need atexit for a kernel's handle.
COMMON = (
    "array atexit bisect cmath collections colorsys copy dataclasses decimal enum fractions "
    "functools graphlib hashlib heapq itertools json math operator pprint re statistics string textwrap"
)
MOST_FRAMES = 8

for module in COMMON.split():
    importlib.import_module(module)
plugin = importlib.import_module("plugin")


class Log(io.TextIOBase):
    """Standard output or error, a line at a time."""

    def __init__(self, send: Callable[[str], None]) -> None:
        self.send = send
        self.line = ""

    def write(self, text: str) -> int:
        *whole, self.line = (self.line + text).split("\n")
        for line in whole:
            self.send(line)
        return len(text)


class NoImports:
    @staticmethod
    def find_spec(name: str, *_: object) -> NoReturn:
        raise ImportError(f"import {name} at the top of the file: a running plug-in has no files")


def lacking(what: str) -> Callable[..., NoReturn]:
    def refuse(*_: object, **__: object) -> NoReturn:
        raise OSError(f"a plug-in has no {what}")

    return refuse


def prepare() -> None:
    sys.meta_path.insert(0, NoImports)
    vars(builtins).update(open=lacking("files"), input=lacking("terminal: use skein.ask"))
    vars(io).update(open=lacking("files"))
    for name in ("open", "listdir", "scandir", "stat"):
        setattr(os, name, lacking("files"))
    for name in ("time", "monotonic", "perf_counter", "process_time"):
        setattr(time, name, lacking("clock"))
        setattr(time, f"{name}_ns", lacking("clock"))
    vars(time).update(sleep=lacking("clock: use graph.step"))

    # A generator that is given no seed takes one from the run's.
    random.seed(control.seed())
    seeds = random.Random(f"seeds {control.seed()}")
    seed = random.Random.seed

    def seed_from_run(self: random.Random, a: Any = None, version: int = 2) -> None:
        seed(self, seeds.getrandbits(128) if a is None else a, version)

    type.__setattr__(random.Random, "seed", seed_from_run)
    vars(random).update(seed=seed_from_run.__get__(vars(random)["_inst"]), _urandom=seeds.randbytes)
    vars(os).update(urandom=seeds.randbytes)


def explain(error: BaseException) -> str:
    """The exception, and the places in the plug-in that led to it, innermost first."""
    places = [
        f"at {os.path.basename(frame.f_code.co_filename)}:{line}, in {frame.f_code.co_name}"
        for frame, line in traceback.walk_tb(error.__traceback__)
        if not frame.f_globals.get("__name__", "").startswith(("skein.", "skein_entry"))
    ]
    return "\n".join([f"{type(error).__name__}: {error}", *places[::-1][:MOST_FRAMES]])


class WitWorld:
    def run(self) -> None:
        logs = Log(skein.log), Log(skein.warn)
        vars(sys).update(stdout=logs[0], stderr=logs[1])
        try:
            prepare()
            plugin.run(skein.Graph())
        except skein.Refusal as refusal:
            raise Err(text(refusal)) from None
        except BaseException as error:  # noqa: BLE001 - whatever gets past here is a bare trap
            if not isinstance(error, SystemExit) or error.code:
                raise Err(text(explain(error))) from None
        finally:
            for log in logs:
                log.write("\n" if log.line else "")
