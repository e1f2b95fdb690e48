"""Pages that the program writes, opened in Chromium and judged by their pixels and their text."""

import json
import os
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pytest
from chromium import PATIENCE
from playwright.sync_api import Browser, Page
from reader import Open

EMULATOR = Path(os.environ["SKEIN_PEERS"], "node_modules/iwer/build/iwer.min.js")
HEADSET = """;window.device = new IWER.XRDevice(IWER.metaQuest3, { stereoEnabled: true });
device.installRuntime({ forceInstall: true });"""


@pytest.fixture
def convert(tmp_path: Path) -> Callable[..., Path]:
    def write(drawing: dict[str, Any], *flags: str) -> Path:
        (tmp_path / "graph.json").write_text(json.dumps(drawing))
        command = [os.environ["SKEIN"], "convert", "graph.json", "graph.html", *flags]
        subprocess.run(command, cwd=tmp_path, check=True)
        return tmp_path / "graph.html"

    return write


@pytest.fixture
def open_page(browser: Browser, convert: Callable[..., Path]) -> Iterator[Open]:
    """Every page that it opens must ask for nothing but itself, and log no error."""
    faults: list[str] = []

    def open_one(source: dict[str, Any] | str, *flags: str, headset: bool = False, **device: Any) -> Page:
        url = source if isinstance(source, str) else convert(source, *flags).as_uri()
        settings: dict[str, Any] = {"viewport": {"width": 800, "height": 500}, "reduced_motion": "reduce"}
        page = browser.new_page(**settings | device)
        page.set_default_timeout(PATIENCE)
        page.on("request", lambda it: faults.extend({it.url.split("#")[0]} - {url.split("#")[0]}))
        page.on("console", lambda it: faults.extend([it.text] * (it.type == "error" or "INVALID" in it.text)))
        page.on("pageerror", lambda error: faults.append(str(error)))
        if headset:
            page.add_init_script(EMULATOR.read_text() + HEADSET)
        page.goto(url)
        page.wait_for_selector("#controls")
        return page

    yield open_one
    for context in browser.contexts:
        context.close()
    assert not faults
