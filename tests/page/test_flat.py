"""The page on a desk and on a phone."""

import re
from typing import Any

import pytest
from playwright.sync_api import Page, expect
from reader import Open, spots, trio

PHONE: dict[str, Any] = {"viewport": {"width": 360, "height": 700}, "is_mobile": True, "has_touch": True}


def drag(page: Page, across: float) -> None:
    page.mouse.move(400, 430)
    page.mouse.down()
    page.mouse.move(400 + across, 430, steps=2)
    page.mouse.up()


def test_the_drawing_is_shown_turned_and_zoomed(open_page: Open) -> None:
    page = open_page(trio())
    red, green, blue = spots(page)
    assert red.x < green.x < blue.x and green.y < red.y and red.pixels > blue.pixels > 500
    expect(page.locator("#labels .label")).to_have_text(["Ångström", "Green", "Blue"])
    assert page.locator("#vr, #ar, #timeline, #card, #legend").filter(visible=True).count() == 0

    drag(page, 380)
    turned = spots(page)
    assert turned[0].x > turned[2].x
    page.get_by_label("Whole drawing").click()
    page.mouse.move(red.x, red.y)
    page.mouse.wheel(0, -300)
    near = spots(page)[0]
    assert near.pixels > 1.8 * red.pixels and (near.x, near.y) == pytest.approx((red.x, red.y), abs=25)


def test_a_flat_drawing_is_moved_by_a_drag(open_page: Open) -> None:
    drawing = trio()
    drawing["nodes"][2]["z"] = 0
    page = open_page(drawing)
    before = spots(page)
    drag(page, 50)
    assert [spot.x for spot in spots(page)] == pytest.approx([spot.x + 50 for spot in before], abs=2)


def test_a_click_shows_the_card_and_dims_all_but_the_neighbours(open_page: Open) -> None:
    page = open_page(trio(directed=True), "--card=side")
    red, _, blue = spots(page)
    page.mouse.click(red.x, red.y)
    expect(page.locator("#card")).to_have_text(re.compile(r"Ångström\s*sidenorth1 neighbourGreen→"))
    assert [spot.pixels > 0 for spot in spots(page)] == [True, True, False]

    page.keyboard.down("Shift")
    page.mouse.click(blue.x, blue.y)
    page.keyboard.up("Shift")
    expect(page.locator("#card-title")).to_have_text("2 vertices")
    page.locator("#card").get_by_text("Blue").click()
    expect(page.locator("#card")).to_contain_text("0 neighbours")
    page.keyboard.press("Escape")
    expect(page.locator("#card")).to_be_hidden()


def test_search_ignores_accents_and_the_legend_selects(open_page: Open) -> None:
    page = open_page(trio(), "--color-by=side")
    page.keyboard.press("/")
    page.keyboard.type("ANGS")
    page.keyboard.press("Enter")
    expect(page.locator("#card-title")).to_have_text("Ångström")
    page.fill("#search", "sout")
    expect(page.locator("#results .row")).to_have_text(["Blue"])
    expect(page.locator("#legend .row")).to_have_text(["north2", "south1"])
    page.locator("#legend").get_by_text("north").click()
    expect(page.locator("#card .members .row")).to_have_text(["Ångström", "Green"])


def test_a_link_brings_back_the_view_and_a_viewpoint_has_one(open_page: Open) -> None:
    behind = {"target": [0, 0.5, 0], "orientation": [0, 1, 0, 0], "distance": 5}
    page = open_page(trio(lens={"viewpoints": [{"name": "From behind", "shot": behind}]}))
    red = spots(page)[0]
    page.mouse.click(red.x, red.y)
    drag(page, 90)
    page.wait_for_url(re.compile("vertex=.*camera="))
    other = open_page(page.url)
    expect(other.locator("#card-title")).to_have_text("Ångström")
    assert spots(other)[0] == pytest.approx(spots(page)[0], rel=0.01)

    file, link = page.url.split("#")[0], page.get_by_role("link", name="From behind")
    red, _, blue = spots(open_page(f"{file}{link.get_attribute('href')}"))
    link.click()
    assert red.x > blue.x and spots(page)[0].x == pytest.approx(red.x, abs=2)
    assert spots(open_page(f"{file}#camera=1_x&time=2&vertex=nobody&nth=-3&view=%"))[0].pixels > 0


def test_a_linked_vertex_is_not_left_under_its_card(open_page: Open) -> None:
    drawing = trio()
    drawing["nodes"][0].update(x=-9, y=4, **{f"fact {number}": "many" for number in range(12)})
    page = open_page(drawing)
    hidden = spots(page)[0]
    page.goto(f"{page.url.split('#')[0]}#vertex=Ångström")
    card = page.locator("#card").bounding_box()
    assert card and card["x"] < hidden.x < card["x"] + card["width"] and hidden.y < card["y"] + card["height"]
    assert spots(page)[0].x > card["x"] + card["width"]


def test_the_timeline_opens_at_the_window_and_moves(open_page: Open) -> None:
    drawing = trio()
    for node, life in zip(drawing["nodes"], ["<[0, 4]>", "<[3, 6)>", "<[6, 10]>"], strict=True):
        node["timeset"] = life
    page = open_page(drawing, "--time=1..2")

    def alive(caption: str) -> list[bool]:
        expect(page.locator("#times")).to_have_text(caption)
        return [spot.pixels > 0 for spot in spots(page)]

    assert alive("1 to 2") == [True, False, False]
    page.locator("#from").fill("600")
    assert alive("6") == [False, False, True]
    page.locator("#from").fill("500")
    assert alive("5 to 6") == [False, True, True]
    # Both its ends are in this window, but it lives only from 3 to 4.
    page.fill("#search", "green")
    page.keyboard.press("Enter")
    expect(page.locator("#card")).to_contain_text("0 neighbours")
    page.click("#all-time")
    expect(page.locator("#card")).to_contain_text("1 neighbour")
    page.keyboard.press("Escape")
    page.keyboard.press("Home")
    page.locator("#from").fill("900")
    page.locator("#to").fill("950")
    page.click("#play")
    assert alive("9.5 to 10") == [False, False, True]


def test_a_phone_taps_and_pinches(open_page: Open) -> None:
    page = open_page(trio(), **PHONE)
    red, _, blue = spots(page)
    assert 0 < red.x < blue.x < 360 and page.evaluate("document.documentElement.scrollWidth") == 360
    touch = page.context.new_cdp_session(page)
    for kind, reach in [("touchStart", 120), ("touchMove", 90), ("touchMove", 60), ("touchEnd", 0)]:
        fingers = [{"x": 180 + side * reach, "y": 400} for side in (-1, 1) if reach]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    small = spots(page)
    assert small[2].x - small[0].x == pytest.approx((blue.x - red.x) / 2, rel=0.05)
    expect(page.locator("#card")).to_be_hidden()
    page.touchscreen.tap(small[2].x, small[2].y)
    expect(page.locator("#card-title")).to_have_text("Blue")


def test_markup_in_a_graph_stays_text(open_page: Open) -> None:
    text = "</script></title><b id=made>&amp;<!--"
    drawing = trio()
    drawing["nodes"][0] |= {"label": text, text: text}
    page = open_page(drawing, f"--title={text}", f"--color-by={text}")
    page.fill("#search", "script")
    page.keyboard.press("Enter")
    for place in ["#title", "#card-title", "#legend h3", "#card .values .text", ".label.chosen"]:
        expect(page.locator(place)).to_have_text(text)
    assert page.title() == text and page.locator("#made").count() == 0
    policy = page.get_attribute("meta[http-equiv]", "content") or ""
    assert "default-src 'none'" in policy and "unsafe" not in policy


def test_shapes_bends_and_props_are_drawn_and_a_globe_hides(open_page: Open) -> None:
    props = [
        {"kind": "sphere", "centre": [0, 0, 0], "radius": 1, "color": "#444444"},
        {"kind": "polylines", "lines": [[[-1.2, 0, 0], [-1.2, 0.5, 0]]], "color": "#ffffff"},
        {"kind": "text", "at": [0, -0.5, 1], "text": "South", "height": 0.1, "color": "#ffffff"},
    ]
    nodes = [
        {"id": "near", "x": 0, "y": 0, "z": 1.2, "color": "red", "size": 0.3, "shape": "cube"},
        {"id": "far", "x": 0, "y": 0, "z": -1.1, "color": "blue", "size": 0.1},
    ]
    loop = {"source": "near", "target": "near", "color": "#00ff00", "size": 0.05, "bends": [[0.8, 0.6, 1], [0.8, 0, 1]]}
    page = open_page({"skein": 1, "nodes": nodes, "links": [loop], "stage": {"props": props}})
    red, green, blue = spots(page)
    assert red.pixels > 200 and green.x > red.x + 50 and blue.pixels == 0
    expect(page.locator("#labels > *")).to_have_text(["South", "near"])


@pytest.mark.parametrize("count", [0, 1, 5000])
def test_any_number_of_vertices_is_drawn(open_page: Open, count: int) -> None:
    """The last is red. So many fill more than a row of a texture, and are points until they are near."""
    nodes = [{"id": i, "x": i % 71, "y": i // 71, "z": 0, "color": "gray"} for i in range(count)]
    for node in nodes[-1:]:
        node["color"] = "red"
    page = open_page({"nodes": nodes})
    far = spots(page)[0]
    assert (far.pixels > 0) == (count > 0)
    if count > 1:
        page.fill("#search", str(count - 1))
        page.keyboard.press("Enter")
        page.keyboard.press("+")
        page.keyboard.press("+")
        assert spots(page)[0].pixels > 10 * far.pixels


def test_a_lost_context_is_outlasted(open_page: Open) -> None:
    page = open_page(trio())
    before = spots(page)
    page.evaluate("""() => new Promise((done) => {
      const canvas = document.querySelector("canvas"), loser = canvas.getContext("webgl2").getExtension("WEBGL_lose_context");
      canvas.addEventListener("webglcontextlost", () => setTimeout(() => loser.restoreContext()));
      canvas.addEventListener("webglcontextrestored", () => done());
      loser.loseContext();
    })""")
    assert spots(page) == before


def test_the_theme_and_the_look_are_the_drawings(open_page: Open) -> None:
    look = {"flat": True, "label_size": 27, "titles": {"side": "Hemisphere"}}
    page = open_page(trio(lens={"look": look}, stage={"background": "#ffffff"}), "--color-by=side")
    expect(page.locator("body")).to_have_css("color", "rgb(26, 31, 43)")
    expect(page.locator(".label").first).to_have_css("font-size", "24px")
    expect(page.locator("#legend h3")).to_have_text("Hemisphere")


def test_a_haze_of_edges_is_sampled_all_over(open_page: Open) -> None:
    """The first half of the edges is red and the second blue, and a sample has as much of each."""
    nodes = [{"id": i, "x": i % 2 * 10, "y": i // 2 * 3, "z": 0, "color": "gray", "size": 0.1} for i in range(4)]
    links = [
        {"source": 2 * side, "target": 2 * side + 1, "color": color, "size": 1e-5}
        | {"bends": [[5, 3 * side + 0.5 + number % 50 / 100, 0]]}
        for side, color in enumerate(["red", "blue"])
        for number in range(6000)
    ]
    red, _, blue = spots(open_page({"nodes": nodes, "links": links}))
    assert red.pixels > 1000 and blue.pixels == pytest.approx(red.pixels, rel=0.15)
