"""What is said of a study's totals, its rates and its life table."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pafdesk.base.text import _, fixed
from pafdesk.model.modes.burden import notes
from pafdesk.model.modes.burden.estimates import Calculation
from pafdesk.model.modes.burden.roles import ROLES
from pafdesk.model.modes.burden.study import read_study
from pafdesk.model.numbers.formatting import significant
from pafdesk.model.results.notes import Note

#: A life table's last band should start at this age or later.
_OLD_AGE = 80
#: In any real population, the mean age at death of a life table lies between these.
_PLAUSIBLE_AGES = (35, 100)


def full_effect(calculation: Calculation) -> Note:
    years = calculation.years
    return notes.FULL_EFFECT_OF_PERIOD(years=years) if years > 1 else notes.FULL_EFFECT()


def _attributable(calculation: Calculation) -> float:
    return float(calculation.overall.points(0, "joint")[0] * (calculation.overall.cases(0) or 0))


def _unknown_totals(calculation: Calculation) -> Iterator[Note]:
    study = calculation.study
    unknown = study.unknown_totals
    if unknown.blank:
        yield notes.TOTALS_BLANK(names=unknown.blank)
    if unknown.blurred:
        at_most = Calculation(read_study(calculation.inputs, at_most=True), calculation.inputs)
        least, most = (fixed(end, 1) for end in sorted(map(_attributable, (calculation, at_most))))
        counted = ROLES[next(iter(study.totals))].label
        yield notes.TOTALS_BLURRED(names=unknown.blurred, counted=counted, least=least, most=most)


def _rates(calculation: Calculation) -> Iterator[Note]:
    study = calculation.study
    overall = calculation.overall
    if not study.population or overall.population is None or not overall.population[0]:
        if (study.years.length > 1).any() and calculation.inputs.values["period"] == "auto":
            yield notes.PERIOD_TOTALS(years=calculation.years)
        return
    person_years = overall.population[0]
    rate = 1e5 * _attributable(calculation) / person_years
    if study.is_population_guessed:
        unscaled = replace(study.population, person_years=study.population.person_years / study.years.length)
        people = Calculation(replace(study, population=unscaled), calculation.inputs).overall.population
        assert people is not None
        other = significant(rate * person_years / people[0])
        yield notes.PERIOD_POPULATION(years=calculation.years, now=significant(rate), other=other)
    if names := study.population.uncounted_names:
        other = significant(rate * person_years / (person_years + study.population.uncounted))
        yield notes.PEOPLE_WITHOUT_TOTALS(names=names, now=significant(rate), other=other)
    if (ages := study.population.ages) and ages != (0, math.inf):
        text = _("{first:g} and over") if math.isinf(ages[1]) else _("{first:g} to {last:g}")
        yield notes.RATES_FOR_AGES(ages=text.format(first=ages[0], last=ages[1] - 1))


def _life_table(calculation: Calculation) -> Iterator[Note]:
    bands = calculation.study.life
    if not (bands and calculation.overall.life):
        return
    if bands.starts[-1] < _OLD_AGE:
        yield notes.OPEN_BAND_EARLY(age=bands.starts[-1])
    expectancy = calculation.overall.life.now[0]
    youngest, oldest = _PLAUSIBLE_AGES
    if np.isfinite(expectancy) and not youngest <= bands.starts[0] + expectancy <= oldest:
        yield notes.LIFE_IMPLAUSIBLE(years=significant(expectancy), age=bands.starts[0])


def notes_on(calculation: Calculation) -> list[Note]:
    return [*_unknown_totals(calculation), *_rates(calculation), *_life_table(calculation)]
