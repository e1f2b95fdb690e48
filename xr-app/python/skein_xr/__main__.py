"""The `skein` command, which hands over to the program in the wheel."""

import os
import subprocess
import sys

from ._program import BUNDLED


def main() -> None:
    command = [str(BUNDLED), *sys.argv[1:]]
    # Windows cannot replace a process.
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    os.execv(BUNDLED, command)


if __name__ == "__main__":
    main()
