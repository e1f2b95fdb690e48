"""The example notebook and its widget, in JupyterLab."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import pytest
from chromium import PATIENCE
from playwright.sync_api import Browser, Page, expect

EXAMPLE = Path(__file__).parents[2] / "xr-app/python/example.ipynb"
FLAGS = [
    *["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"],
    *["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"],
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]
KERNEL = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"


@pytest.fixture
def lab(tmp_path: Path) -> Iterator[str]:
    """The notebook's address, in a server whose kernel is this Python."""
    shutil.copy(EXAMPLE, tmp_path)
    kernel = tmp_path / "data/kernels/python3/kernel.json"
    kernel.parent.mkdir(parents=True)
    command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    kernel.write_text(json.dumps({"argv": command, "display_name": "Python 3", "language": "python"}))
    folders = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "JUPYTER_PATH", "IPYTHONDIR"]
    token = secrets.token_hex()
    settings = os.environ | dict.fromkeys(folders, str(tmp_path / "data")) | {"JUPYTER_TOKEN": token}
    program = Path(os.environ["SKEIN_PEERS"], "bin/jupyter-lab")
    with subprocess.Popen([program, *FLAGS], cwd=tmp_path, env=settings) as server:
        try:
            while not list(tmp_path.glob("data/jpserver-*.html")):
                assert server.poll() is None
                time.sleep(0.1)
            port = json.loads(next(tmp_path.glob("data/jpserver-*.json")).read_text())["port"]
            yield f"http://127.0.0.1:{port}/lab/tree/example.ipynb?token={token}"
        finally:
            server.terminate()


def execute(page: Page, code: str) -> str:
    """Runs a statement in the notebook's kernel, and gives `ok` or the error."""
    reply = page.evaluate(f"async code => (await {KERNEL}.requestExecute({{ code }}).done).content", code)
    return str(reply.get("evalue", reply["status"]))


def test_the_example_runs_and_the_selection_flows_both_ways(browser: Browser, lab: str, tmp_path: Path) -> None:
    page = browser.new_page(viewport={"width": 1200, "height": 1800}, reduced_motion="reduce")
    page.set_default_timeout(PATIENCE)
    page.goto(lab)
    page.wait_for_function(f"() => {KERNEL}?.status === 'idle'")
    page.evaluate("() => jupyterapp.commands.execute('notebook:run-all-cells')")
    assert execute(page, f"assert skein_xr.__file__.startswith({sys.prefix!r})") == "ok"
    assert "Valjean" in (tmp_path / "novel.svg").read_text() and (tmp_path / "novel.html").exists()

    widget = page.frame_locator("iframe[title*=Skein]")
    expect(widget.locator("#labels")).to_contain_text("Valjean")
    widget.locator("#search").fill("gavroche")
    widget.locator("#results button").first.click()
    deadline = time.monotonic() + PATIENCE / 1000
    while execute(page, "assert widget.selected == ['Gavroche']") != "ok":
        assert time.monotonic() < deadline
    assert execute(page, "widget.selected = ['Javert', 'Cosette']") == "ok"
    expect(widget.locator("#card .members .text")).to_have_text(["Cosette", "Javert"])
    assert "no vertex 'Nobody'" in execute(page, "widget.selected = ['Nobody']")
    page.close()
