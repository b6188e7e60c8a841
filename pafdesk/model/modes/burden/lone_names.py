"""The names that have no match in a study's other sources, for the user to pair."""

from pafdesk.base.errors import Progress, no_progress
from pafdesk.model.inputs.analysis import Analysis, Values
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.burden.matching import pairing
from pafdesk.model.modes.burden.matching.joining import Joining
from pafdesk.model.modes.burden.shaping import Shaping
from pafdesk.model.modes.burden.study import read_stack
from pafdesk.model.modes.burden.tab import MODE


def lone_names(values: Values, progress: Progress = no_progress) -> dict[str, list[str]]:
    """Each such name, with those that it could be paired with. The user's own pairs are not applied."""
    inputs = Inputs(Analysis(MODE.key, {**values, "same": ()}), MODE.fields.values(), progress=progress)
    stack = read_stack(Shaping(inputs.values), inputs)
    return {
        value.name: [other.name for other in found.free]
        for found in pairing.unpaired(stack, Joining(stack, inputs).givers)
        for value in found.lacking
    }
