"""What surrounds the graph, and where it is seen from. A colour is any CSS colour."""

from wit_world.imports import stage as host

from .values import text
from .vector import Point, coordinates


def add_plane(corner: Point, first: Point, second: Point, color: str) -> None:
    """Adds the parallelogram whose sides run from the corner to the other two points."""
    corners = coordinates(corner), coordinates(first), coordinates(second)
    host.add_prop(host.Shape_Plane(corners), text(color))


def add_line(start: Point, end: Point, color: str) -> None:
    host.add_prop(host.Shape_Line((coordinates(start), coordinates(end))), text(color))


def add_box(start: Point, end: Point, color: str) -> None:
    """Adds the box along the axes that has these opposite corners."""
    host.add_prop(host.Shape_Cuboid((coordinates(start), coordinates(end))), text(color))


def add_text(middle: Point, words: str, height: float, color: str) -> None:
    """Adds text that faces the viewer, with lines of this height."""
    host.add_prop(host.Shape_Text((coordinates(middle), text(words), float(height))), text(color))


def clear_props() -> None:
    host.clear_props()


def set_background(color: str | None) -> None:
    """Sets the background, or leaves it to the viewer."""
    host.set_background(None if color is None else text(color))


def set_aids(ground: bool, axes: bool) -> None:
    """Shows or hides the ground plane and the axes."""
    host.set_aids(bool(ground), bool(axes))


def set_camera(eye: Point, target: Point) -> None:
    """Asks for the view from the eye toward the target."""
    host.set_camera(coordinates(eye), coordinates(target))
