"""Sound inputs of each method: its reference cases, and others with the numbers that those lack."""

from tests.reference import load_cases

_WHY = {"reason": "Made up."}
_OWN = {"value": 0.02, **_WHY}
_TIMES = [
    {"type": "weibull", "mean": 30, "sd": 8},
    {"type": "weibull", "scale": 40, "shape": 3},
    {"type": "lognormal", "median": 30, "error_factor": 3},
    {"type": "lognormal", "mean": 30, "sd": 8},
    {"type": "normal", "mean": 30, "sd": 5},
    {"type": "gamma", "mean": 30, "sd": 8},
    {"type": "exponential", "mean": 30},
    {"type": "uniform", "low": 10, "high": 50},
    {"type": "triangular", "low": 10, "mode": 25, "high": 50},
    {"type": "constant", "value": 30},
    {"type": "empirical", "values": [20, 30, 45]},
    {"type": "discrete", "values": [20, 45], "probabilities": [0.5, 0.5]},
]
_FUNCTIONS = {
    "exponential": [1e-4, 100],
    "repairable": [0.01, 1e-4, 0.1, 100],
    "weibull": [1e4, 2, 1, 100],
    "periodic_test": [1e-4, 720, 24, 1000],
    "lognormal": [1e-3, 3, 0.95],
    "lognormal_mu_sigma": [-7, 0.5],
    "normal": [0.1, 0.01],
    "uniform": [0.1, 0.2],
    "gamma": [2, 0.01],
    "beta": [2, 50],
    "histogram": [0, 0.1, 2, 0.2, 1],
    "pow": [0.1, 2],
    "div": [1, 8],
    "mod": [0.7, 0.5],
    "exp": [-3],
}
_GATES = {"top": {"type": "atleast", "min": 2, "inputs": ["a", "b", "c"]}}
_EVENTS = {"a": 0.01, "b": 0.01, "c": 0.01}
_FORK = {
    "functional_event": "Pump",
    "paths": {
        "works": {"instructions": [{"negated": "top"}, {"probability": 0.9}], "sequence": "S1"},
        "fails": {"instructions": [{"formula": "top"}], "sequence": "S2"},
    },
}
_MORE = {
    "ahp": [
        {
            "items": ["a", "b", "c"],
            "method": method,
            "aggregation": aggregation,
            "experts": [
                {"weight": 2, "judgments": [["a", "b", [2, 3, 4]], ["b", "c", 2], ["a", "c", 5]]},
                {"weight": 1, "judgments": [["a", "b", 0.5], ["b", "c", 7]]},
            ],
        }
        for method in ("buckley", "chang")
        for aggregation in ("judgments", "priorities")
    ],
    "cream": [
        {
            "conditions": load_cases("cream")[0]["input"]["conditions"]
            | {"training": 40, "time_of_day": {"day": 0.75, "night": 0.25}},
            "condition_weights": dict.fromkeys(load_cases("cream")[0]["input"]["conditions"], 1),
            "variant": variant,
            "steps": [
                {"id": "1", "failure": "E1", "own_nominal": 0.01, "own_nominal_reason": "So."}
            ],
        }
        for variant in ("hollnagel", "index")
    ],
    "fault-tree": [
        *(
            {
                "top": "top",
                "gates": _GATES,
                "events": _EVENTS | {"a": {"function": function, "arguments": arguments}},
                "samples": 100,
                "seed": 1,
                "importance": True,
            }
            for function, arguments in _FUNCTIONS.items()
        ),
        {
            "top": "top",
            "gates": _GATES,
            "events": _EVENTS,
            "cut_sets": 5,
            "cut_set_filter": {"min_order": 1, "max_order": 3, "min_probability": 0, "offset": 0},
            "mission_time": 24,
            "time_limit": 10,
            "memory_limit": 256,
        },
        {
            "gates": _GATES,
            "events": _EVENTS | {"a": {"function": "uniform", "arguments": [0.1, 0.2]}},
            "initiating_events": {"Leak": {"event_tree": "Tree", "frequency": 2}},
            "event_trees": {"Tree": {"functional_events": ["Pump"], "initial_state": _FORK}},
            "sequences": {"S1": {}, "S2": {}},
            "samples": 100,
            "importance": True,
        },
    ],
    "hcr": [
        load_cases("hcr")[0]["input"]
        | {
            "error_factor": 5,
            "overrides": {"stress": _OWN, "curve": {"gamma": 0.6, "eta": 0.6, "beta": 1, **_WHY}},
        }
    ],
    "heart": [
        {
            "task_type": "F",
            "nominal_override": _OWN,
            "conditions": [{"number": 1, "proportion": 0.5, "override": {"value": 5, **_WHY}}],
        }
    ],
    "slim": [load_cases("slim")[0]["input"] | {"error_factor": 5}],
    "hcr-ore": [load_cases("hcr-ore")[0]["input"] | {"error_factor": 5}],
    "hep-update": [],
    "idheas-eca": [
        {
            "tasks": [
                {
                    "modes": [
                        {"function": "action", "attributes": [{"code": "C31", "override": _OWN}]}
                    ]
                }
            ],
            "times": {"required": _TIMES[2], "available": _TIMES[0]},
            "corrections": {"idheas-eca/lowest/action": _OWN},
            "error_factor": 5,
        }
    ],
    "team-method": [
        load_cases("team-method")[3]["input"] | {"overrides": {"nominal": _OWN}, "error_factor": 5}
    ],
    "spar-h": [
        {"action": {"nominal_override": _OWN, "overrides": {"stress": {"value": 3, **_WHY}}}}
    ],
    "therp": [
        {
            "fails_when": "any",
            "diagnosis": {"minutes": 30},
            "steps": [
                {
                    "id": "1",
                    "entry": "omission_long_list",
                    "override": _OWN | {"error_factor": 5},
                    "stress": {"level": "moderately_high", "override": {"value": 3, **_WHY}},
                    "recovery": {"probability": 0.1, "error_factor": 5},
                },
                {"id": "2", "probability": 0.01, "error_factor": 3, "multiplier": 2},
            ],
        }
    ],
    "time-reliability": [
        {"required": required, "available": time, "error_factor": 5}
        for place, time in enumerate(_TIMES)
        for required in (_TIMES[place - 1], [time, _TIMES[place - 5]])
    ],
}


def method_inputs(method):
    return [case["input"] for case in load_cases(method) if "expect" in case] + _MORE[method]
