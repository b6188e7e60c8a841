"""Runs steps on tables that are written as lines of text."""

from pafdesk.model.steps.catalogue import from_plain
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.running import Run
from pafdesk.tables.files import read_pasted


def source(text, name="a", grouped=True):
    """Rows are parted by line breaks, and cells by |."""
    return Dataset(read_pasted(text.replace("|", "\t")), grouped=grouped, source=name)


def ran(text, *steps, grouped=True, **others):
    run = Run([source(text, grouped=grouped), *(source(own, name) for name, own in others.items())])
    run.add_given(from_plain([{"source": "a", **step} for step in steps]))
    return run


def after(text, *steps, **keywords):
    run = ran(text, *steps, **keywords)
    run.check()
    return run.tables["a"]


def as_text(data):
    rows = zip(*(column.texts() for column in data.columns.values()), strict=True)
    return "\n".join(map("|".join, [data.header, *rows]))


def warnings_of(data):
    return [str(guess.wording) for guess in data.guesses if guess.certainty != "certain"]
