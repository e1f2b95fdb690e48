"""A line on standard error that shows how far long work has come."""

import sys
import time

# In seconds: work that is over sooner shows nothing, and a log gets a line no more often than this.
_SHOWN_AFTER = 1.0
_LOG_PERIOD = 10.0
_BAR_WIDTH = 20


class Progress:
    def __init__(self, task: str) -> None:
        self._text = task
        self._start = time.monotonic()
        self._due = _SHOWN_AFTER
        self._width = 0
        # A notebook is no terminal, but rewrites a line as one does.
        self._rewrites = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())

    def update(self, share: float, task: str) -> None:
        self._text = f"[{'=' * round(share * _BAR_WIDTH):{_BAR_WIDTH}}] {share:4.0%} {task[:50]}"

    def show(self) -> None:
        elapsed = time.monotonic() - self._start
        if elapsed < self._due:
            return
        line = f"skein {self._text.rstrip()}, {elapsed:.0f} s"
        if self._rewrites:
            print(f"\r{line:{self._width}}", end="", file=sys.stderr, flush=True)
            self._width = max(self._width, len(line))
        else:
            print(line, file=sys.stderr, flush=True)
        self._due = elapsed + (0.2 if self._rewrites else _LOG_PERIOD)

    def clear(self) -> None:
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)
