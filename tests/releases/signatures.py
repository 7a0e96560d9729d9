"""What a caller would find broken in a command or a Python name, as `surface.py` describes them."""

from tests.releases.schemas import Comparison


def command_breaks(then, now):
    for name, old in then.items():
        if not (new := now.get(name)):
            yield f"{name} is gone"
            continue
        if new["choices"] and not set(old["choices"] or ["any value"]) <= set(new["choices"]):
            yield f"{name} takes only {new['choices']}"
        for key in ("values", "type", "default"):
            if new[key] != old[key]:
                yield f"{name} has {key} {new[key]!r}, not {old[key]!r}"
    for name, new in now.items():
        if new["required"] and not then.get(name, {}).get("required"):
            yield f"{name} is now required"


def call_breaks(then, now):
    olds, news = ({each["name"]: each for each in listed} for listed in (then, now))
    for position, (name, old) in enumerate(olds.items()):
        if not (new := news.get(name)):
            yield f"{name} is gone"
            continue
        if new["kind"] not in (old["kind"], "POSITIONAL_OR_KEYWORD"):
            yield f"{name} is now {new['kind']}"
        if old["kind"].startswith("POSITIONAL") and now.index(new) != position:
            yield f"{name} has moved"
        if not old["required"] and new["default"] != old["default"]:
            yield f"{name} has the default {new['default']!r}, not {old['default']!r}"
    for name, new in news.items():
        if new["required"] and not olds.get(name, {}).get("required"):
            yield f"{name} is now required"


def name_breaks(then, now):
    if lacking := then.keys() - now.keys():
        yield f"it is another kind of thing, without {sorted(lacking)}"
        return
    if "parameters" in then:
        yield from call_breaks(then["parameters"], now["parameters"])
    for name, parameters in then.get("members", {}).items():
        if name not in now["members"]:
            yield f".{name} is gone"
        else:
            yield from (f".{name}: {b}" for b in call_breaks(parameters, now["members"][name]))
    for key in then.keys() & {"items", "caught_as"}:
        yield from (f"{key} lacks {each}" for each in then[key] if each not in now[key])
    for key in then.keys() & {"takes", "gives"}:
        yield from Comparison(then[key], now[key]).breaks(then[key], now[key], key == "takes")
