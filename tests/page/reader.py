"""What a reader sees of a page: where its pure red, green and blue things are."""

import base64
from collections.abc import Callable
from typing import Any, NamedTuple

from playwright.sync_api import Page

Open = Callable[..., Page]

FIND = """async ([picture, share]) => {
  const bytes = Uint8Array.from(atob(picture), (letter) => letter.charCodeAt(0));
  const image = await createImageBitmap(new Blob([bytes]));
  const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
  pen.drawImage(image, 0, 0);
  const [left, width] = [share[0] * image.width, (share[1] - share[0]) * image.width];
  const { data } = pen.getImageData(left, 0, width, image.height);
  return [0, 1, 2].map((channel) => {
    let [x, y, count] = [0, 0, 0];
    for (let at = 0; at < data.length / 4; at++) {
      const [own, ...others] = [0, 1, 2].map((step) => data[4 * at + ((channel + step) % 3)]);
      if (own > 90 && Math.max(...others) < own / 4) [x, y, count] = [x + (at % width), y + Math.floor(at / width), count + 1];
    }
    return [x / count, y / count, count];
  });
}"""


class Spot(NamedTuple):
    x: float
    y: float
    pixels: int


def spots(page: Page, share: tuple[float, float] = (0, 1)) -> list[Spot]:
    """The middle of each colour in this part of the window's width, with no text over it."""
    show = "shown => { for (const it of document.querySelectorAll('#labels, #controls')) it.style.opacity = shown }"
    page.evaluate(show, "0")
    page.evaluate("() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    picture = base64.b64encode(page.screenshot(scale="css")).decode()
    page.evaluate(show, "")
    return [Spot(*found) for found in page.evaluate(FIND, [picture, share])]


def trio(**more: Any) -> dict[str, Any]:
    """Red on the left joins green above, and blue on the right and behind joins nothing."""
    rows = [
        ("r", "Ångström", "#ff0000", "north", -1, 0, 0),
        ("g", "Green", "#00ff00", "north", 0, 1, 0),
        ("b", "Blue", "#0000ff", "south", 1, 0, -0.2),
    ]
    names = ["id", "label", "color", "side", "x", "y", "z"]
    nodes = [dict(zip(names, row, strict=True), size=0.3) for row in rows]
    return {"skein": 1, "nodes": nodes, "links": [{"source": "r", "target": "g", "color": "#888888"}], **more}
