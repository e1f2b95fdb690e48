"""Parameters, questions and messages."""

from collections.abc import Iterable
from typing import Any, TypeVar, cast

from .host import control as host
from .values import text, unwrap, wrap

Answer = TypeVar("Answer", bool, int, float, str)


class Refusal(Exception):
    """Raise it to end the run with just this message, as when the graph is not one you take."""


def parameter(name: str) -> Any:
    """The value of a parameter that `plugin.toml` declares, of the type of its default."""
    return unwrap(host.parameter(text(name)))


def ask(key: str, prompt: str, preset: Answer) -> Answer:
    """Asks for a value. Where nobody can be asked, it is the setting `key`, or else the preset."""
    return cast(Answer, unwrap(host.ask(text(key), text(prompt), wrap(preset), [])))


def confirm(key: str, prompt: str, preset: bool = False) -> bool:
    """Asks for a yes or a no."""
    return ask(key, prompt, bool(preset))


def choose(key: str, prompt: str, choices: Iterable[str]) -> str:
    """Asks for one of the choices. The first is the preset."""
    listed = [text(choice) for choice in choices]
    return str(unwrap(host.ask(text(key), text(prompt), wrap(listed[0]), listed)))


def log(message: object) -> None:
    """Logs something of passing interest, as `print` does."""
    host.log(host.Level.NOTE, text(message))


def warn(message: object) -> None:
    """Warns that something is not as the person would expect."""
    host.log(host.Level.WARNING, text(message))


def report(message: object) -> None:
    """Reports what the plug-in was run to find out, on the command line's standard output."""
    host.log(host.Level.FINDING, text(message))


def progress(share: float) -> None:
    """Says how much of the work is done, from 0 to 1."""
    host.progress(float(share))


def watched() -> bool:
    """Always true, so that no result can depend on who is looking."""
    return host.watched()
