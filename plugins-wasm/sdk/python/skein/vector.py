"""Points and vectors."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Vector:
    """A place in the drawing, or a direction. Wherever one is taken, so are any three numbers."""

    x: float = 0.0
    y: float = 0.0
    z: float = 0.0

    def __iter__(self) -> Iterator[float]:
        return iter((self.x, self.y, self.z))

    def __add__(self, other: "Point") -> "Vector":
        x, y, z = other
        return Vector(self.x + x, self.y + y, self.z + z)

    def __sub__(self, other: "Point") -> "Vector":
        x, y, z = other
        return Vector(self.x - x, self.y - y, self.z - z)

    def __neg__(self) -> "Vector":
        return self * -1

    def __mul__(self, factor: float) -> "Vector":
        return Vector(self.x * factor, self.y * factor, self.z * factor)

    __rmul__ = __mul__

    def __truediv__(self, divisor: float) -> "Vector":
        return Vector(self.x / divisor, self.y / divisor, self.z / divisor)

    def dot(self, other: "Point") -> float:
        x, y, z = other
        return self.x * x + self.y * y + self.z * z

    def cross(self, other: "Point") -> "Vector":
        x, y, z = other
        return Vector(self.y * z - self.z * y, self.z * x - self.x * z, self.x * y - self.y * x)

    def length(self) -> float:
        return math.hypot(*self)

    def distance(self, other: "Point") -> float:
        return (self - other).length()

    def normalize(self) -> "Vector":
        """The vector of length 1 in this direction."""
        return self / self.length()

    def lerp(self, other: "Point", share: float) -> "Vector":
        """The point that lies a share of the way to the other."""
        return self - (self - other) * share

    def rotate(self, axis: "Point", radians: float) -> "Vector":
        """Turned about an axis through the origin, anticlockwise as seen from its tip."""
        unit = Vector(*axis).normalize()
        along = unit * unit.dot(self)
        return along + (self - along) * math.cos(radians) + unit.cross(self) * math.sin(radians)


Point = Vector | Sequence[float]


def coordinates(point: Point) -> tuple[float, float, float]:
    """The point as the host takes it."""
    x, y, z = point
    return float(x), float(y), float(z)
