"""Running the `skein` program."""

import logging
import os
import queue
import re
import signal
import subprocess
import tempfile
import threading
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from ._progress import Progress

BUNDLED = Path(__file__).parent / "bin" / ("skein.exe" if os.name == "nt" else "skein")
# The folders that graphs are passed through begin with this.
FOLDER_PREFIX = "skein-xr-"
# How many seconds the program has to end in good order.
_PATIENCE = 30
_logger = logging.getLogger("skein_xr")


class SkeinError(RuntimeError):
    """The program refused or failed. The message is its own."""


class SkeinWarning(UserWarning):
    """The program did the job, but had to assume or to leave out something."""


@dataclass(frozen=True)
class Report:
    """What the program said: its standard output, and its notes and warnings."""

    output: str
    notes: list[str]
    warnings: list[str]

    def warn(self) -> None:
        """Issues the warnings at the line that called the caller."""
        for text in self.warnings:
            warnings.warn(text, SkeinWarning, stacklevel=3)


def execute(arguments: Sequence[str | Path], *, is_editor: bool = False) -> Report:
    """Runs the program to its end. Ctrl-C stops it, and is then raised as usual."""
    program = os.environ.get("SKEIN") or BUNDLED
    with tempfile.TemporaryFile() as output:
        try:
            process = subprocess.Popen(
                [program, *arguments],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.PIPE,
                env=os.environ | {"SKEIN_PROGRESS": "lines", "NO_COLOR": "1"},
                encoding="utf-8",
                errors="replace",
                # A terminal's Ctrl-C and then our own signal would kill the editor unsaved.
                start_new_session=is_editor,
            )
        except OSError as error:
            cause = f"cannot run {program}: {error.strerror}; SKEIN can name the program"
            raise SkeinError(cause) from None
        try:
            lines = _follow(process, None if is_editor else Progress(str(arguments[0])))
        except BaseException:
            _stop(process)
            raise
        if process.returncode != 0:
            raise SkeinError(_cause(lines, process.returncode))
        output.seek(0)
        text = output.read().decode(errors="replace")
    notes = [line for line in lines if not line.startswith("warning: ")]
    for note in notes:
        _logger.info("%s", note)
    warned = [line.removeprefix("warning: ") for line in lines if line.startswith("warning: ")]
    return Report(text, notes, warned)


def _follow(process: "subprocess.Popen[str]", progress: Progress | None) -> list[str]:
    """Waits for the process, and gives the lines of its standard error that are not progress."""
    incoming: queue.SimpleQueue[str | None] = queue.SimpleQueue()

    def read(stream: IO[str]) -> None:
        with stream:
            for line in stream:
                incoming.put(line.rstrip("\n"))
        incoming.put(None)

    threading.Thread(target=read, args=[process.stderr], daemon=True).start()
    lines: list[str] = []
    try:
        while True:
            try:
                line = incoming.get(timeout=0.1)
            except queue.Empty:
                line = ""
            if line is None:
                process.wait()
                return lines
            if report := re.fullmatch(r"progress: (\d\.\d+) (.*)", line):
                if progress:
                    progress.update(float(report[1]), report[2])
            elif line:
                lines.append(_without_folder(line))
            if progress:
                progress.show()
    finally:
        if progress:
            progress.clear()


def _stop(process: "subprocess.Popen[str]") -> None:
    process.terminate()
    try:
        process.wait(_PATIENCE)
    finally:
        process.kill()
        process.wait()


def _without_folder(line: str) -> str:
    """The caller knows nothing of the file that their graph was passed in."""
    parent = re.escape(os.path.join(tempfile.gettempdir(), FOLDER_PREFIX))
    return re.sub(rf"{parent}\w+.\w+\.skein(, line \d+(, column \d+)?)?", "the graph", line)


def _cause(lines: list[str], status: int) -> str:
    _, found, cause = "\n".join(["", *lines]).partition("\nerror: ")
    if found:
        return re.split(r"\n(?:Usage:|For more information)", cause)[0]
    ending = signal.strsignal(-status) if status < 0 else f"status {status}"
    return "\n".join([f"the program ended with {ending}", *lines[-10:]])
