"""The level of dependence that SPAR-H's table gives two actions, from what is recorded of them."""

from typing import NamedTuple, cast

from hra_core.risk.inputs import Action
from hra_core.spar_h import SparHSituation, propose_dependence
from hra_core.therp.dependence import Dependence


class Proposal(NamedTuple):
    level: Dependence
    reason: str
    assumed: tuple[str, ...]
    """What is not recorded, and was taken at its cautious reading."""


def _plain(text: str) -> str:
    return " ".join(text.casefold().split())


def propose(
    before: Action, after: Action, position: int, close_minutes: float, **changed: bool
) -> Proposal:
    """`changed` puts other answers into the situation, to try what they would bring."""
    told = {"crew": (before["crew"], after["crew"]), "place": (before["place"], after["place"])}
    assumed = [key for key, both in told.items() if not all(both)]
    same = {key: key in assumed or _plain(a) == _plain(b) for key, (a, b) in told.items()}
    if before["type"] == "before" and after["type"] in ("causing", "after"):
        close = False
    elif before["start"] is None or after["start"] is None:
        close = True
        assumed.append("timing")
    else:
        close = after["start"] - before["start"] - (before["minutes"] or 0) <= close_minutes
        if not close and before["minutes"] is None:
            close = True
            assumed.append("timing")
    cues = _plain(before["cue"]), _plain(after["cue"])
    situation = SparHSituation(
        same_crew=same["crew"],
        close_in_time=close,
        same_place=same["place"],
        added_cues=all(cues) and cues[0] != cues[1],
        position=position,
    )
    line = propose_dependence(situation.model_copy(update=changed))
    return Proposal(cast(Dependence, line.value), line.formula, tuple(assumed))
