"""Places in the field, in metres from its lower left corner."""

import math
from typing import Any, NamedTuple, Sequence

from ._arrays import Numbers, points_of

# A point that lies exactly on a circle must not fall off it by rounding.
_TOLERANCE = 1e-9


class Point(NamedTuple):
    x: float
    y: float

    def distance_to(self, other: "Point") -> float:
        return math.sqrt(self.squared_distance_to(other))

    def squared_distance_to(self, other: "Point") -> float:
        across = self.x - other.x
        up = self.y - other.y
        return across * across + up * up

    def is_within(self, metres: float, other: "Point") -> bool:
        """The simulator's own test for "covers" and "is in radio range"."""
        return self.squared_distance_to(other) <= metres * metres * (1 + _TOLERANCE)


class Rect(NamedTuple):
    lower_left: Point
    upper_right: Point


class Terrain(NamedTuple):
    """The site. A polygon is a list of rings, with the outer one first. A ring is an array of corners × 2.

    boundary: the parts of the site. There are none where the site is the whole field.
    """

    boundary: list[list[Numbers]]
    obstacles: list[list[Numbers]]


def terrain_of(answer: dict[str, Any]) -> Terrain:
    def polygons(name: str) -> list[list[Numbers]]:
        return [[points_of(ring) for ring in rings] for rings in answer[name]]

    return Terrain(polygons("boundary"), polygons("obstacles"))


def point_of(pair: Sequence[float]) -> Point:
    return Point(float(pair[0]), float(pair[1]))


def rect_of(corners: Sequence[Sequence[float]]) -> Rect:
    return Rect(point_of(corners[0]), point_of(corners[1]))
