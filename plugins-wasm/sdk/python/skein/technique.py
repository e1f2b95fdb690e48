"""Write interaction techniques: a function `step(frame)` that returns an `Intent`.

All is in the room, in metres and seconds, with Y up.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from wit_world.imports import scene

from .vector import Point, Vector, coordinates

Quaternion = tuple[float, float, float, float]
"""X, Y, Z and W, of length 1."""

NO_TURN: Quaternion = (0.0, 0.0, 0.0, 1.0)
GOLD = 0xFFD166FF


def turn(rotation: Quaternion, vector: Point) -> Vector:
    """The vector, turned."""
    axis = Vector(*rotation[:3])
    twice = axis.cross(vector) * 2
    return twice * rotation[3] + axis.cross(twice) + vector


@dataclass(frozen=True, slots=True)
class Pose:
    """A place and a turn. A hand or a head looks along its own -Z."""

    position: Vector
    orientation: Quaternion = NO_TURN

    def forward(self) -> Vector:
        return turn(self.orientation, (0, 0, -1))

    def ahead(self, distance: float) -> Vector:
        """The point on its ray at this distance."""
        return self.position + self.forward() * distance

    def at(self, position: Point) -> "Pose":
        """The same turn, in another place."""
        return Pose(Vector(*position), self.orientation)


@dataclass(frozen=True, slots=True)
class Placement:
    """Scales a point, then turns it, then shifts it. `a @ b` does `b` first."""

    translation: Vector
    rotation: Quaternion = NO_TURN
    scale: float = 1.0

    def transform(self, point: Point) -> Vector:
        return self.translation + turn(self.rotation, point) * self.scale

    def inverse(self) -> "Placement":
        x, y, z, w = self.rotation
        back = (-x, -y, -z, w)
        return Placement(turn(back, self.translation) / -self.scale, back, 1 / self.scale)

    def __matmul__(self, first: "Placement") -> "Placement":
        a, b = Vector(*self.rotation[:3]), Vector(*first.rotation[:3])
        x, y, z = b * self.rotation[3] + a * first.rotation[3] + a.cross(b)
        rotation = (x, y, z, self.rotation[3] * first.rotation[3] - a.dot(b))
        return Placement(self.transform(first.translation), rotation, self.scale * first.scale)


@dataclass(frozen=True, slots=True)
class Hand:
    """Its pose is None while it is not tracked. The stick is to the right and forward, from -1 to 1."""

    pose: Pose | None
    select: bool
    grab: bool
    stick: tuple[float, float]


@dataclass(frozen=True, slots=True)
class Drag:
    """What is dragged, the dominant hand and the head, as they were at the press."""

    point: Vector
    hand: Pose
    head: Pose


@dataclass(frozen=True, slots=True)
class Frame:
    """One moment of input. `elapsed` is since the frame before, and `middle` the vertices' mean."""

    t: float
    elapsed: float
    head: Pose
    dominant: Hand
    other: Hand
    drawing: Placement
    middle: Vector
    drag: Drag | None


@dataclass(frozen=True, slots=True)
class Candidate:
    """A vertex that is shown. Its gap is 0 or less if the probe touches it."""

    id: int
    centre: Vector
    radius: float
    gap: float


@dataclass(slots=True)
class Intent:
    """What the person means by a frame.

    `target` is a candidate's id, None for nothing, or "pointed" for whatever the editor picks.
    Without `select` the dominant hand's counts, without `carry` what is dragged follows the pointer
    rigidly, and without `drawing` a hand that grabs holds it as usual.
    """

    pointer: Pose | None
    aim: Literal["usual", "ray", "tip"] = "usual"
    target: int | Literal["pointed"] | None = "pointed"
    select: bool | None = None
    carry: Point | None = None
    drawing: Placement | None = None
    marks: Sequence[scene.Mark] = field(default_factory=list)

    def __setattr__(self, name: str, value: object) -> None:
        """A mistake is reported at the line that makes it."""
        takes, is_right = _FIELDS.get(name, ("", lambda _: True))
        if not is_right(value):
            raise TypeError(f"an Intent's {name} is {takes}, and not {value!r:.60}")
        object.__setattr__(self, name, value)


_FIELDS: dict[str, tuple[str, Callable[[Any], bool]]] = {
    "pointer": ("a Pose or None", lambda it: isinstance(it, Pose | None)),
    "aim": ('"usual", "ray" or "tip"', lambda it: it in ("usual", "ray", "tip")),
    "target": (
        'a candidate\'s id, "pointed" or None',
        lambda it: it in ("pointed", None) or isinstance(it, int) and 0 <= it < 1 << 32,
    ),
    "carry": ("a point or None", lambda it: isinstance(it, Vector | tuple | list | None)),
    "drawing": ("a Placement or None", lambda it: isinstance(it, Placement | None)),
    "marks": ("a list of marks", lambda it: isinstance(it, list | tuple)),
}


class Grip:
    """Lets the drawing follow a handle, such as a hand that is drawn far from the real one."""

    def __init__(self) -> None:
        self.handle: Placement | None = None

    def follow(self, frame: Frame, handle: Pose | Placement | None) -> Placement | None:
        """Where the drawing goes, as the handle has moved since the frame before. None lets go."""
        if isinstance(handle, Pose):
            handle = Placement(handle.position, handle.orientation)
        before, self.handle = self.handle, handle
        if handle is None:
            return None
        return frame.drawing if before in (None, handle) else handle @ before.inverse() @ frame.drawing


def torso(head: Pose) -> Vector:
    """Where the torso is taken to be: 0.3 m under the head."""
    return head.position - (0, 0.3, 0)


def nearest(
    probe: Point | Pose, within: float = math.inf, most: int = 1, by_angle: bool = False
) -> list[Candidate]:
    """The vertices whose surface is at most `within` from a point or a pose's ray, the nearest first.

    `by_angle` measures from a ray in radians. Those that a ray pierces come from near to far. At most
    64 come, and a frame may ask 16 times.
    """
    asked: scene.Probe
    if isinstance(probe, Pose):
        asked = (scene.Probe_Cone if by_angle else scene.Probe_Ray)(_lower_pose(probe))
    else:
        asked = scene.Probe_Point(coordinates(probe))
    found = scene.nearest(asked, float(within), _whole(most, "most"))
    return [Candidate(it.id, Vector(*it.centre), it.radius, it.gap) for it in found]


def curve(points: Sequence[Point], colour: int = GOLD) -> scene.Mark:
    """A line through at most 256 points. A colour is 0xRRGGBBAA."""
    return scene.Mark(scene.Shape_Curve([coordinates(point) for point in points]), _whole(colour, "a colour"))


def ball(centre: Point, radius: float, colour: int = GOLD) -> scene.Mark:
    return scene.Mark(scene.Shape_Ball((coordinates(centre), float(radius))), _whole(colour, "a colour"))


def ring(pose: Pose, radius: float, colour: int = GOLD) -> scene.Mark:
    """A circle round the pose's Z axis."""
    return scene.Mark(scene.Shape_Ring((_lower_pose(pose), float(radius))), _whole(colour, "a colour"))


def miniature(placement: Placement) -> scene.Mark:
    """A copy of the drawing."""
    return scene.Mark(scene.Shape_Miniature(_lower_placement(placement)), GOLD)


def _whole(number: int, what: str) -> int:
    if not isinstance(number, int) or not 0 <= number < 1 << 32:
        raise ValueError(f"{what} is a whole number from 0 to 0xFFFFFFFF, and not {number!r}")
    return number


def _lower_turn(rotation: Quaternion) -> Quaternion:
    x, y, z, w = rotation
    return float(x), float(y), float(z), float(w)


def _lower_pose(pose: Pose) -> scene.Pose:
    return scene.Pose(coordinates(pose.position), _lower_turn(pose.orientation))


def _lower_placement(it: Placement) -> scene.Placement:
    return scene.Placement(coordinates(it.translation), _lower_turn(it.rotation), float(it.scale))


def _lift_pose(pose: scene.Pose) -> Pose:
    return Pose(Vector(*pose.position), pose.orientation)


def lift(frame: scene.Frame) -> Frame:
    """The frame, from the host's form of it."""
    dominant, other = (
        Hand(_lift_pose(hand.pose) if hand.pose else None, hand.select, hand.grab, hand.stick)
        for hand in (frame.dominant, frame.other)
    )
    place, drag = frame.drawing, frame.drag
    return Frame(
        frame.t,
        frame.elapsed,
        _lift_pose(frame.head),
        dominant,
        other,
        Placement(Vector(*place.translation), place.rotation, place.scale),
        Vector(*frame.middle),
        Drag(Vector(*drag.point), _lift_pose(drag.hand), _lift_pose(drag.head)) if drag else None,
    )


def lower(intent: Intent, frame: Frame) -> scene.Intent:
    """The intent, as the host takes it."""
    if not isinstance(intent, Intent):
        raise TypeError(f"step returned {type(intent).__name__}, and not an Intent")
    if not all(isinstance(mark, scene.Mark) for mark in intent.marks):
        raise TypeError("a mark is made by curve, ball, ring or miniature")
    target: scene.Target = scene.Target_Nothing()
    if intent.target == "pointed":
        target = scene.Target_Pointed()
    elif intent.target is not None:
        target = scene.Target_Vertex(int(intent.target))
    return scene.Intent(
        _lower_pose(intent.pointer) if intent.pointer else None,
        scene.Aim[intent.aim.upper()],
        target,
        frame.dominant.select if intent.select is None else bool(intent.select),
        None if intent.carry is None else coordinates(intent.carry),
        _lower_placement(intent.drawing) if intent.drawing else None,
        list(intent.marks),
    )
