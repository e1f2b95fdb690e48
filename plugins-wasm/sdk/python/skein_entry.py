"""What the host calls: it loads the plug-in's sources, and calls its function `run` or `step`.

The interpreter is frozen once this module has been imported, and is the same for every plug-in.
"""

import builtins
import importlib.util
import inspect
import io
import json
import linecache
import random
import sys
import traceback
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NoReturn

import skein
import skein_imports
from componentize_py_types import Err
from skein import technique
from skein.host import control
from skein.values import text
from wit_world.imports import scene

# Whatever is imported now takes no time in a run. The bindings need atexit for a kernel's handle.
COMMON = (
    "argparse array ast atexit base64 bisect cmath collections colorsys contextlib copy csv "
    "dataclasses datetime decimal encodings.ascii encodings.cp437 encodings.latin_1 encodings.utf_8_sig enum "
    "fractions functools graphlib gzip hashlib heapq html.entities importlib.metadata "
    "itertools logging math numbers operator pickle pprint queue re shlex statistics string "
    "tempfile textwrap typing uuid warnings xml.etree.ElementTree"
)
MOST_FRAMES = 8

for module in COMMON.split():
    importlib.import_module(module)
LIBRARY = skein_imports.standard_library()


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


def lacking(what: str) -> Callable[..., NoReturn]:
    def refuse(*_: object, **__: object) -> NoReturn:
        raise FileNotFoundError(f"a plug-in has no {what}")

    return refuse


def load(name: str, parameter: str) -> Callable[[Any], Any]:
    """The plug-in's function. Its imports see the run's seed already."""
    vars(builtins).update(open=lacking("files"), input=lacking("terminal: use skein.ask"))
    vars(io).update(open=lacking("files"))
    random.seed(control.seed())
    archive = zipfile.ZipFile(io.BytesIO(control.data()))
    contents = json.loads(archive.read("contents.json"))
    sources, main = skein_imports.Sources(archive.namelist(), archive.read), contents["main"]
    skein_imports.install(sources, LIBRARY, contents["compiled"])
    sys.argv[:] = [main]
    plugin = sys.modules["plugin"] = type(sys)("plugin")
    source = importlib.util.decode_source(archive.read(main))
    linecache.cache[main] = (len(source), None, source.splitlines(keepends=True), main)
    plugin.__file__ = main
    exec(compile(source, main, "exec", dont_inherit=True), vars(plugin))  # noqa: S102
    if not callable(run := vars(plugin).get(name)):
        raise skein.Refusal(f"{main} has no function {name}({parameter})")
    if inspect.isgeneratorfunction(run) or inspect.iscoroutinefunction(run):
        raise skein.Refusal(f"{name} must be a plain function; to show a step, call graph.step")
    return (lambda _: None) if contents["only_loads"] else run


def explain(error: BaseException) -> str:
    """The exception, and the places in the plug-in that led to it, innermost first."""
    places = []
    for frame, line in traceback.walk_tb(error.__traceback__):
        code, module = frame.f_code, frame.f_globals.get("__name__", "")
        if not module.startswith(("skein.", "skein_", "contextlib", "importlib", "_frozen_importlib")):
            source = linecache.getline(code.co_filename, line, frame.f_globals).strip()
            places.append(f"at {code.co_filename}:{line}, in {code.co_name}: {source}".rstrip(": "))
    return "\n".join([f"{type(error).__name__}: {error}", *places[::-1][:MOST_FRAMES]])


@contextmanager
def failing() -> Iterator[None]:
    """Ends the plug-in with an exception's words, from a call that cannot return an error."""
    try:
        yield
    except BaseException as error:
        control.fail(text(error if isinstance(error, skein.Refusal) else explain(error)))
        raise


class WitWorld:
    def run(self) -> None:
        logs = Log(skein.log), Log(skein.warn)
        vars(sys).update(stdout=logs[0], stderr=logs[1])
        try:
            if isinstance(load("run", "graph")(skein.Graph()), dict):
                raise skein.Refusal("run returned a dict; give each place to graph.set_position")
        except skein.Refusal as refusal:
            raise Err(text(refusal)) from None
        except BaseException as error:  # noqa: BLE001 - whatever gets past here is a bare trap
            if not isinstance(error, SystemExit) or error.code:
                raise Err(text(explain(error))) from None
        finally:
            for log in logs:
                log.write("\n" if log.line else "")


class Steering:
    """The host may make a new one for each call."""

    function: Callable[[technique.Frame], technique.Intent]

    def start(self) -> None:
        vars(sys).update(stdout=Log(skein.log), stderr=Log(skein.warn))
        with failing():
            Steering.function = load("step", "frame")

    def step(self, frame: scene.Frame) -> scene.Intent:
        with failing():
            lifted = technique.lift(frame)
            return technique.lower(Steering.function(lifted), lifted)
