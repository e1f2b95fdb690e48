"""The page in an emulated headset, whose left eye is the window's left half.

The head is at a height of 1.6 m and sees 90°, so at the drawing's 1.1 m a metre is 227 pixels.
"""

import math

import pytest
from playwright.sync_api import Page, expect
from reader import Open, Spot, spots, trio

FOCAL = 250
DISTANCE = 1.1
# It stands in for the headset's own framebuffer, which the emulator lacks, and notes its use.
WATCH = """() => {
  const gl = document.querySelector("canvas").getContext("webgl2"), own = gl.createFramebuffer();
  const bind = gl.bindFramebuffer.bind(gl), request = navigator.xr.requestSession.bind(navigator.xr);
  Object.defineProperty(XRWebGLLayer.prototype, "framebuffer", { get: () => own });
  gl.bindFramebuffer = (target, buffer) => { window.isBound ||= buffer === own; bind(target, null); };
  navigator.xr.requestSession = async (...asked) => (window.session = await request(...asked));
}"""
FRAMES = "async () => { for (const _ of [0, 1, 2]) await new Promise((done) => session.requestAnimationFrame(done)); }"


def enter(open_page: Open, button: str = "#vr", mode: str = "controller") -> Page:
    page = open_page(trio(), headset=True)
    page.evaluate(WATCH)
    page.evaluate("mode => { device.primaryInputMode = mode }", mode)
    page.click(button)
    page.wait_for_function("() => window.isBound")
    act(page, "for (const side of [left, right]) side.position.y = 1.2, side.quaternion.set(0, 0, 0, 1)")
    return page


def act(page: Page, *steps: str) -> None:
    """Each step may name the `left` and the `right` hand, and is followed by a few frames."""
    hands = "const { left, right } = device.primaryInputMode === 'hand' ? device.hands : device.controllers"
    for step in steps:
        page.evaluate(f"() => {{ {hands}; {step} }}")
        page.evaluate(FRAMES)


def seen(page: Page) -> list[Spot]:
    return spots(page, (0, 0.5))


def press(hand: str, button: str, value: int) -> str:
    return (
        f"{hand}.updatePinchValue({value})" if button == "pinch" else f"{hand}.updateButtonValue('{button}', {value})"
    )


def test_each_eye_sees_the_drawing_from_its_own_place(open_page: Open) -> None:
    page = enter(open_page)
    left, right = seen(page), spots(page, (0.5, 1))
    assert left[0].x < left[1].x < left[2].x
    assert left[0].x - right[0].x == pytest.approx(0.063 * FOCAL / DISTANCE, abs=2)


@pytest.mark.parametrize(("mode", "button"), [("controller", "squeeze"), ("controller", "trigger"), ("hand", "pinch")])
def test_one_hand_carries_the_drawing_and_two_scale_it(open_page: Open, mode: str, button: str) -> None:
    page = enter(open_page, mode=mode)
    start = seen(page)
    act(
        page, press("right", button, 1), "right.position.y += 0.2", press("right", button, 0), "right.position.y -= 0.2"
    )
    lifted = seen(page)
    assert start[0].y - lifted[0].y == pytest.approx(0.2 * FOCAL / DISTANCE, abs=4)
    expect(page.locator("#card")).to_be_hidden()

    # The hands hold the drawing at its own depth, so that it shrinks without coming nearer.
    act(page, "left.position.set(-0.6, 1.3, -1.1); right.position.set(0.6, 1.3, -1.1)")
    act(
        page,
        f"{press('left', button, 1)}; {press('right', button, 1)}",
        "left.position.x = -0.3; right.position.x = 0.3",
    )
    shrunk = seen(page)
    # Bare hands hold by their wrists, which are further apart.
    share = (shrunk[2].x - shrunk[0].x) / (lifted[2].x - lifted[0].x)
    assert share == pytest.approx(0.5, abs=0.1 if mode == "hand" else 0.03)


@pytest.mark.parametrize(("mode", "button"), [("controller", "trigger"), ("hand", "pinch")])
def test_pointing_selects_a_vertex_and_the_menu_leaves(open_page: Open, mode: str, button: str) -> None:
    page = enter(open_page, mode=mode)
    green = seen(page)[1]
    x, y = (green.x - 200) / FOCAL * DISTANCE - 0.03, 1.6 - (green.y - 250) / FOCAL * DISTANCE
    click = [press("right", button, 1), press("right", button, 0)]
    act(page, f"right.position.set({x}, {y}, -0.2)", *click)
    expect(page.locator("#card-title")).to_have_text("Green")
    assert seen(page)[2].pixels == 0

    # The menu's second row, to the left.
    turn = f"right.quaternion.set(0, {math.sin(0.32)}, 0, {math.cos(0.32)})"
    act(page, f"right.position.set(0, 1.74, 0); {turn}", click[0])
    page.evaluate("() => { session.addEventListener('end', () => { window.hasEnded = true }) }")
    page.evaluate(f"() => {{ const {{ right }} = device['{mode}s']; {click[1]} }}")
    page.wait_for_function("() => window.hasEnded")
    assert spots(page)[1].pixels > 4 * green.pixels


def test_a_stick_pushes_the_drawing_away(open_page: Open) -> None:
    page = enter(open_page)
    near = seen(page)[0]
    act(page, "right.updateAxes('thumbstick', 0, -1)", "", "", "right.updateAxes('thumbstick', 0, 0)")
    assert seen(page)[0].pixels < near.pixels


def test_the_room_shows_through_in_ar_only(open_page: Open) -> None:
    corner = """() => new Promise((done) => session.requestAnimationFrame(() => {
      const gl = document.querySelector("canvas").getContext("webgl2"), pixel = new Uint8Array(4);
      gl.readPixels(2, 490, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
      done(pixel[3]);
    }))"""
    for button, opacity in [("#ar", 0), ("#vr", 255)]:
        page = enter(open_page, button)
        assert page.evaluate(corner) == opacity and seen(page)[0].pixels > 0
        page.close()


def test_a_refused_session_is_explained(open_page: Open) -> None:
    page = open_page(trio(), headset=True)
    page.evaluate("() => { navigator.xr.requestSession = () => Promise.reject(new Error('not here')) }")
    page.click("#ar")
    expect(page.locator("#notices")).to_have_text("The headset did not start: not here")
    assert spots(page)[0].pixels > 0
