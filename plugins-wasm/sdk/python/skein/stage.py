"""What surrounds the graph, and where it is seen from. A colour is any CSS colour."""

from collections.abc import Iterable
from typing import Any

from .host import Domain
from .host import stage as host
from .values import number, text
from .vector import Point, Vector, coordinates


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


def set_backdrop(
    spheres: Iterable[tuple[Point, float, str]] = (),
    polylines: Iterable[tuple[Iterable[Iterable[Point]], str]] = (),
    texts: Iterable[tuple[Point, str, float, str]] = (),
) -> None:
    """Replaces the props that the positions are read against, which go with the next layout.

    A sphere is its centre, radius and colour. Polylines are lists of points, with their colour.
    A text has the arguments of `add_text`.
    """
    parts: list[tuple[host.BackdropShape, str]] = []
    for centre, radius, color in spheres:
        parts.append((host.BackdropShape_Sphere((coordinates(centre), float(radius))), text(color)))
    for lines, color in polylines:
        points = [[coordinates(point) for point in line] for line in lines]
        parts.append((host.BackdropShape_Polylines(points), text(color)))
    for middle, words, height, color in texts:
        shape = host.BackdropShape_Text((coordinates(middle), text(words), float(height)))
        parts.append((shape, text(color)))
    host.set_backdrop(parts)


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


def props() -> list[tuple[Any, ...]]:
    """Each prop as "plane", "line", "box" or "text", and then the arguments that add it."""
    kinds = {host.Shape_Plane: "plane", host.Shape_Line: "line", host.Shape_Cuboid: "box"}
    listed = []
    for shape, color in host.props():
        parts = (part if isinstance(part, str | float) else Vector(*part) for part in shape.value)
        listed.append((kinds.get(type(shape), "text"), *parts, color))
    return listed


def camera() -> tuple[Vector, Vector] | None:
    """The eye and its target when the run began, if a person was looking."""
    view = host.camera()
    return view and (Vector(*view[0]), Vector(*view[1]))


def color_by(domain: Domain, attribute: str, palette: str = "distinct") -> None:
    """The other palettes are anaglyph, viridis, cividis and diverging. An empty name is none."""
    host.color_by(Domain(domain), text(attribute), text(palette))


def size_by(domain: Domain, attribute: str, least: float = 0.5, greatest: float = 3) -> None:
    """Sizes vertices or edges by an attribute, in multiples of the usual size."""
    host.size_by(Domain(domain), text(attribute), float(least), float(greatest))


def fade_by(domain: Domain, attribute: str, least: float = 0.1, greatest: float = 1) -> None:
    """Gives vertices or edges an opacity by an attribute."""
    host.fade_by(Domain(domain), text(attribute), float(least), float(greatest))


def label_by(attribute: str = "", most: int = 30) -> None:
    """Labels up to this many vertices with an attribute, or else with their own label."""
    host.label_by(text(attribute), number(most))
