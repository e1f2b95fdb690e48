"""A pytest plug-in that gives the tests of the page and of the widget a headless Chromium."""

import shutil
from collections.abc import Iterator

import pytest
from playwright.sync_api import Browser, expect, sync_playwright

# In milliseconds. Only a test that fails waits this long.
PATIENCE = 120_000


@pytest.fixture(scope="session")
def browser() -> Iterator[Browser]:
    program = shutil.which("chromium")
    assert program, "Chromium is missing; `scripts/setup test` installs it"
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        flags = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
        yield playwright.chromium.launch(executable_path=program, args=flags, timeout=PATIENCE)
