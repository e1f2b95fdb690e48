"""Puts the program in the wheel: the one that `$SKEIN` names, or else one that Cargo builds."""

import json
import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

REPOSITORY = Path(__file__).resolve().parent.parent.parent


def build_program() -> Path:
    cargo = shutil.which("cargo") or shutil.which("cargo", path=Path.home() / ".cargo" / "bin")
    if cargo is None or not (REPOSITORY / "Cargo.toml").exists():
        raise RuntimeError(
            "building skein-xr needs Rust and all of Skein's repository, "
            "or SKEIN set to a skein program that is built already"
        )
    command = [cargo, "build", "--release", "--locked", "--package", "skein-xr"]
    command += ["--message-format", "json-render-diagnostics"]
    report = subprocess.run(command, cwd=REPOSITORY, check=True, stdout=subprocess.PIPE).stdout
    built = (json.loads(line).get("executable") for line in report.splitlines())
    return Path(next(filter(None, built)))


def platform_of(program: Path) -> str:
    """On Linux, the tag names the oldest glibc that has all that the program asks for."""
    platform = re.sub(r"\W", "_", sysconfig.get_platform())
    versions = re.findall(rb"\0GLIBC_2\.(\d+)", program.read_bytes())
    if not versions:
        return platform
    return platform.replace("linux", f"manylinux_2_{max(map(int, versions))}")


class ProgramHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        named = os.environ.get("SKEIN")
        program = Path(shutil.which(named) or named).resolve() if named else build_program()
        name = "skein.exe" if os.name == "nt" else "skein"
        build_data["force_include"][str(program)] = f"skein_xr/bin/{name}"
        build_data["extra_metadata"] |= {
            str(licence): licence.name for licence in REPOSITORY.glob("LICENSE-*")
        }
        build_data.update(pure_python=False, tag=f"py3-none-{platform_of(program)}")
