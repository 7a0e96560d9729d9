"""The probability of a time-based quantification, with the working and warnings of every step."""

from django.utils.translation import gettext as _

from apps.failure_events.methods.time_reliability.forms import records_of
from apps.failure_events.methods.time_reliability.jobs import BOOTSTRAP, FIT, INTEGRAL
from apps.failure_events.methods.time_reliability.models import Phase
from apps.failure_events.methods.time_reliability.procedure import Procedure
from apps.failure_events.sheets import Choice, Reader
from hra_core import timing
from hra_core.notices import Notice
from hra_core.results import Line, Result, Source
from hra_core.uncertainty import without_published_spread


def _origins(procedure: Procedure, reader: Reader) -> list[Result]:
    """How each time was obtained."""
    found: list[Result] = []
    typed: list[Phase] = list(procedure.phases)
    reader.need("source")
    if procedure.source == "distribution":
        typed.append(procedure.typed_available)
    else:
        fit = timing.TimeFitResult.model_validate(procedure.result(FIT)["fit"])
        found += [_sample(procedure, reader), fit]
        reader.need("family")
        reader.need("fit")
    for row in typed:
        reader.choices.append(Choice(str(row), row.get_form_display(), row.reason))
        if records := records_of(row):
            fit = timing.fit_times(timing.TimeFitInput.read(records))
            lines = (n.model_copy(update={"label": f"{row}: {n.label}"}) for n in fit.working)
            warnings = tuple(Notice.about(row, warning) for warning in fit.warnings)
            found.append(Result(warnings=warnings, working=tuple(lines)))
    return found


def _sample(procedure: Procedure, reader: Reader) -> Result:
    outcomes, unit = procedure.sample
    if procedure.source == "formula":
        origin, citation = reader.need("formula"), reader.sheet.reason("formula")
    else:
        file = procedure.file("design" if procedure.source == "results" else "sample")
        assert file
        origin, citation = str(file), file.source
        reader.choices.append(Choice(_("File of times"), origin, citation))
    source = Source(
        table=_("Sample of times"), citation=citation.rstrip(".") or origin, mark="analyst"
    )
    label = _("Times in the sample, in %s") % unit
    line = Line(label=label, formula=origin, value=len(outcomes.times), source=source)
    return Result(warnings=outcomes.warnings, working=(line,))


def calculate(reader: Reader) -> timing.TimeReliabilityResult:
    procedure = Procedure(reader.sheet)
    result = timing.TimeReliabilityResult.model_validate(procedure.result(INTEGRAL)["result"])
    origins = _origins(procedure, reader)
    crew = [at for at, row in enumerate(procedure.phases) if row.pace == "crew"]
    reader.inputs = {"times": procedure.times, "crew_phases": crew or None}
    # The integral knows the phases only by number, and nothing of the spread.
    names = {f"Required time {n}:": f"{row}:" for n, row in enumerate(procedure.phases, 1)}

    def named(text: str) -> str:
        return next((text.replace(o, n, 1) for o, n in names.items() if text.startswith(o)), text)

    working = [line for origin in origins for line in origin.working]
    working += [line.model_copy(update={"label": named(line.label)}) for line in result.working]
    warnings = [warning for origin in origins for warning in origin.warnings]
    own = (each for each in result.coded_warnings if each.text != result.uncertainty.basis)
    warnings += (Notice(named(each.text), each.code, **each.values) for each in own)
    if reader.need("spread") == "bootstrap":
        # A bootstrap is not run again for each change; its mean moves as the integral does.
        reader.scaled = True
        redrawn = timing.BootstrapResult.model_validate(procedure.result(BOOTSTRAP))
        spread = {"uncertainty": redrawn.uncertainty}
        mean = Line(label=_("Mean of the resamples"), value=redrawn.uncertainty.mean)
        working += [*redrawn.working[1:], mean]
        warnings += [text for text in redrawn.warnings if not any(text in w for w in warnings)]
    else:
        factor = reader.optional_number("error_factor")
        hep = without_published_spread("The time integral", result.probability, factor)
        spread = dict(hep)
        warnings += [Notice(hep.uncertainty.basis, "no_spread")] * (factor is None)
        working.append(Line(label=_("Probability"), value=result.probability))
    return result.model_copy(
        update={**spread, "working": tuple(working), "warnings": tuple(warnings)}
    )
