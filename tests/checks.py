"""What must hold for every result, whatever went in."""

import json
import math
import re

import pytest

from pafdesk import (
    InputError,
)
from pafdesk.model.results.chart import Chart
from pafdesk.model.results.result import ALL_MEASURES
from pafdesk.model.results.sensitivity import sensitivity_outputs
from pafdesk.model.working.notation import as_text


def codes(result):
    return {note.code for note in result.notes}


def triple(measure):
    return measure.value, measure.lower, measure.upper


def recompute(text):
    """The value of arithmetic as it is shown, by Python's own evaluator."""
    for shown, python in {",": "", "−": "-", "×": "*", "^": "**", "√": "sqrt", "∞": "1e150"}.items():
        text = text.replace(shown, python)
    return eval(text, {"sqrt": math.sqrt, "exp": math.exp, "__builtins__": {}})


def check_steps(result):
    """Each step follows from its own shown numbers, and agrees with the measure that it gives."""
    for step in (step for step in result.working() if step.parts):
        numbers, answer = (as_text(part).split(" = ")[1] for part in step.parts[1:])
        if "∞" not in answer:
            assert recompute(numbers) == pytest.approx(recompute(answer), rel=6e-4, abs=1e-12), step.name
            if step.key in result.measures:
                assert recompute(answer) == pytest.approx(
                    result.measures[step.key].value, rel=6e-4, abs=1e-6
                ), step.name


def check_sound(result):
    """Strict JSON, limits that hold their values, and every view built with no "nan" in it."""
    json.dumps(result.to_dict(), allow_nan=False)
    for measure in result.measures.values():
        assert (measure.lower is None) == (measure.upper is None)
        assert measure.lower is None or measure.lower <= measure.value <= measure.upper
    texts = [result.sentence, *(note.text for note in result.notes)]
    texts += [as_text(part) for step in result.working() for part in step.parts]
    for output in (*result.data, *result.tables, *result.charts, ALL_MEASURES, *sensitivity_outputs(result)):
        output = output.build(result)
        texts.append(output.caption)
        if isinstance(output, Chart):
            assert all(
                math.isfinite(axis.high - axis.low) and axis.high != axis.low for axis in (output.x, output.y)
            ), output.name
            texts += [getattr(mark, name, "") for mark in output.marks for name in ("tip", "text", "name")]
        else:
            texts += [cell.text for row in output.rows for cell in row]
    assert not re.search(r"\b(nan|inf)\b|e\+1[0-9]{2}", " ".join(texts))


_ANSWERED = []


def sound_or_refused(function, *arguments, **keywords):
    """For a test under `answers_at_least`, without which refusing everything would pass."""
    try:
        result = function(*arguments, **keywords)
    except InputError as error:
        assert error.field and "nan" not in str(error).split()
        _ANSWERED.append(False)
    else:
        check_sound(result)
        _ANSWERED.append(True)


def answers_at_least(share):
    """Fails a property test in which a smaller share of the calls to `sound_or_refused` gave a result."""

    def decorate(test):
        def counted():
            _ANSWERED.clear()
            test()
            assert sum(_ANSWERED) >= share * len(_ANSWERED) > 0

        return counted

    return decorate
