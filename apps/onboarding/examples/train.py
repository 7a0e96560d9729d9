"""A rear-end collision of two trains, after Li and others."""

from apps.fault_trees.models import CommonCause, Kind, Node
from apps.onboarding.examples.builder import Example
from apps.projects.edits import Edit
from apps.projects.models import Purpose

_SOURCE = "Table 2 of the paper."

_DISPATCHER = {
    "M12": ("or", "X27 M13", "Dispatcher is unaware of the danger"),
    "M13": ("or", "M15 X32", "Dispatcher is present, but misses it"),
    "M15": ("and", "M14 M17", "Neither the warnings nor the watch reveal it"),
    "M14": ("or", "X28 M16 X31", "No usable warning is given"),
    "M16": ("or", "X29 X30", "Warning system misses the danger"),
    "M17": ("or", "X33 X34 X35", "Dispatcher's own watch fails"),
}
_DISPATCHER_EVENTS = {
    "X27": ("0.02", "Dispatcher is away"),
    "X28": ("0.001", "Warning system is switched off"),
    "X29": ("0.001", "Warning system has wrong data"),
    "X30": ("0.002", "Its software has a defect"),
    "X31": ("0.005", "Warning is badly presented"),
    "X32": ("0.02", "Dispatcher is distracted"),
    "X33": ("0.001", "Too much information"),
    "X34": ("0.02", "Too little experience"),
    "X35": ("0.001", "Poor interface"),
}
_GATES = {
    "T": ("and", "M3 M4 M7 M8 M6", "One train runs into the back of another"),
    "M3": ("and", "X1 X2", "Both trains are on one track"),
    "M4": ("or", "X3 X4 X5 X6", "Rear train is the faster"),
    "M7": ("and", "M9 M10 M11", "Every system that avoids collisions fails"),
    "M9": ("or", "X10 X11 X12 X13 X14", "Signals fail"),
    "M10": ("or", "X15 X16 X17 X18 X19", "Distance control fails"),
    "M11": ("or", "X20 X21 X22 X23 X24", "Exchange of train states fails"),
    "M8": ("or", "X25 X26 M12", "Nobody steps in"),
    "M6": ("or", "X7 X8 X9", "Driver does not stop the train"),
}
_EVENTS = """
Both trains are sent into one section
The section has one track each way
Dispatcher's order is wrong
Front train stands or crawls
Driver disobeys an order
Brakes behave abnormally
Driver does not see the danger
It is seen too late to brake
Brakes fail
Position data are wrong
Someone sets a wrong signal
Logic of the data capture errs
Surroundings disturb the signal
Signal shows the wrong aspect
Front train is wrongly located
Command is not carried out
Distance is wrongly computed
Surroundings disturb the control
Rear train misjudges the distance
Front train's state is lost or wrong
Someone decides or acts wrongly
Rear train does not receive the state
Surroundings disturb the link
Rear train acts wrongly on the state
Danger is dealt with too late
Danger is dealt with wrongly
"""


def _gates(edit: Edit, gates: dict[str, tuple[str, str, str]], suffix: str = "") -> list[Node]:
    return [
        Node(
            study=edit.study,
            name=name + suffix,
            kind=kind,
            inputs=[each + suffix for each in inputs.split()],
            label=label,
        )
        for name, (kind, inputs, label) in gates.items()
    ]


def _dispatcher(edit: Edit, suffix: str, variant: str, exclusive: tuple[str, ...] = ()) -> None:
    gates = _gates(edit, _DISPATCHER, suffix)
    gates[0].label, gates[0].is_top = f"Dispatcher is unaware: {variant}", True
    for gate in gates:
        gate.exclusive = gate.name.removesuffix(suffix) in exclusive
    events = [
        Node(
            study=edit.study,
            name=name + suffix,
            kind=Kind.BASIC.value,
            value=value,
            label=label,
            reason=_SOURCE,
        )
        for name, (value, label) in _DISPATCHER_EVENTS.items()
    ]
    edit.create_many([*gates, *events])
    if suffix:
        edit.create(
            CommonCause(
                study=edit.study,
                name=f"Attention{suffix}",
                model="square_root",
                members=[f"X32{suffix}", f"X34{suffix}"],
                reason="Distraction and inexperience feed each other: section 4.3 of the paper.",
            )
        )


def _fill(edit: Edit) -> None:
    events = [
        Node(study=edit.study, name=f"X{number}", kind=Kind.BASIC.value, label=label)
        for number, label in enumerate(_EVENTS.strip().splitlines(), 1)
    ]
    edit.create_many([*_gates(edit, _GATES), *events])
    _dispatcher(edit, "", "independent events")
    _dispatcher(edit, "-b", "square-root group only")
    _dispatcher(edit, "-c", "group and exclusive gates, as published", ("M12", "M14"))


TRAIN = Example(
    "Rear-end collision of two trains",
    "A published fault tree, with exclusive gates and a common cause group.",
    "From “Fault tree analysis of train rear-end collision accident considering common cause "
    "failure”, by Y.-F. Li, J. Mi, H.-Z. Huang, S.-P. Zhu and N. Xiao. The labels are reworded.\n\n"
    "The paper gives probabilities only for the dispatcher's branch, so the whole tree has its "
    "24,000 cut sets but no probability. That branch is here three times. With independent events "
    "it gives 0.0398. As published it gives 0.0402, which the paper puts down to common cause. But "
    "the square-root group alone gives 0.03977: the rise comes from the two exclusive gates.",
    _fill,
    Purpose.PLANT_MODEL,
)
