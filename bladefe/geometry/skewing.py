"""A blade with its table's skew multiplied, so that it has a given skew angle."""

from dataclasses import replace
from math import degrees, radians

from scipy.optimize import brentq, minimize_scalar

from bladefe.geometry.blade import Blade
from bladefe.geometry.propeller import Propeller
from bladefe.geometry.properties import skew_angle

_MOST_FACTOR, _MOST_ANGLE = 10, radians(75)
# The rules change above 25 and 50 degrees. Rounding must not carry a blade of just that angle over.
_SHORT = 1e-10


def with_skew_angle(propeller: Propeller, angle: float) -> Propeller:
    """Raises ValueError, with the cure, if no factor gives that angle.

    Offsets that lift the edges add to the angle, so it is convex in the factor, but not proportional.
    """

    def scaled(factor: float) -> Propeller:
        skew = tuple(factor * value for value in propeller.table.skew)
        return replace(propeller, table=replace(propeller.table, skew=skew))

    def found(factor: float) -> float:
        return skew_angle(Blade(scaled(factor)))

    if len(set(propeller.table.skew)) == 1:
        raise ValueError('the table has no skew to scale. Give its run along the radius in "skew [deg]".')
    start, least, most = 0.0, found(0), min(found(_MOST_FACTOR), _MOST_ANGLE)
    if abs(angle - least) <= 2 * _SHORT:
        return scaled(0)
    if angle < least:
        start = float(minimize_scalar(found, bounds=(0, _MOST_FACTOR)).x)
        least = found(start)
    if not least < angle - _SHORT <= most:
        raise ValueError(
            f"{degrees(angle):g} deg is out of reach. Scaling this table's skew gives {degrees(least):.1f} "
            f"to {degrees(most):.1f} deg. Choose an angle between them, or change the table."
        )
    return scaled(brentq(lambda factor: found(factor) - angle + _SHORT, start, _MOST_FACTOR))
