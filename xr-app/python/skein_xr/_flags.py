"""Keyword arguments as the program's flags."""

import os
from collections.abc import Mapping

# What joins the parts of a flag's value, where that is no comma.
_JOINERS = {"page": "x", "size": "x", "time": ".."}
# These take yes or no, where others are given or not.
_YES_OR_NO = {"halos", "two_mode"}
# These may be given several times.
_REPEATED = {"card", "filter", "plugin"}
# A plug-in's run takes these as flags, and all else as its parameters.
_RUN_FLAGS = {"allow", "memory_limit", "seed", "time", "time_column", "time_limit"}


def flags(options: Mapping[str, object]) -> list[str]:
    """`color_by="age"` is `--color-by=age`. True is the bare flag, and False and None are none."""
    words = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if name in _YES_OR_NO and isinstance(value, bool):
            words.append(f"{flag}={'yes' if value else 'no'}")
        elif value is None or value is False:
            continue
        elif value is True:
            words.append(flag)
        elif isinstance(value, Mapping):
            words += [f"{flag}={key}={_text(part)}" for key, part in value.items()]
        elif not isinstance(value, list | tuple):
            words.append(f"{flag}={_text(value)}")
        elif name in _REPEATED:
            words += [f"{flag}={_text(part)}" for part in value]
        elif name == "flight":
            words += [flag, *map(_text, value)]
        else:
            words.append(f"{flag}={_JOINERS.get(name, ',').join(map(_text, value))}")
    return words


def run_flags(options: Mapping[str, object]) -> list[str]:
    """The flags of `layout` and `run`. A parameter's underscores are the program's hyphens."""
    own = {name: value for name, value in options.items() if name in _RUN_FLAGS}
    settings = {name.replace("_", "-"): it for name, it in options.items() if name not in own}
    return flags({**own, "set": settings})


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    return "" if value is None else str(value)
