"""A cooler that is named on its stages, as in `cooler = "PT415 stage 1"`, becomes an ordinary cooler table."""

import re
from typing import Any

from cryosheet.core.names import name_key
from cryosheet.design.addresses import Address, DesignFault, Locate, comparable_name
from cryosheet.design.parts.fields import to_one_cell
from cryosheet.design.synonyms import fields_named
from cryosheet.errors import shown
from cryosheet.properties.coolers import COOLERS

_Fields = dict[str, Any]
_STAGE_PATTERNS = {
    "first": re.compile(r"(?i)\b(stage\W*(1|one|I)|(first|1st)\W*(stage)?)\b|[\s:/]1$"),
    "second": re.compile(r"(?i)\b(stage\W*(2|two|II)|(second|2nd)\W*(stage)?)\b|[\s:/]2$"),
}


def move_to_cooler_tables(tables: dict[str, list[_Fields]], faults: list[DesignFault], locate: Locate) -> Locate:
    """Move each stage's `cooler` and `ratings` into `tables["cooler"]`. Return a `locate` that knows the new tables."""
    coolers = tables["cooler"]
    stage_items: dict[int, int] = {}  # for each new cooler, the first stage that names it
    for item, stage in enumerate(tables["stage"]):
        typed, ratings = stage.pop("cooler", None), _pop_ratings(stage)
        if typed is None:
            if ratings is not None:
                text = 'needs cooler, which says whose stage this is. Write that like "PT410 stage 1".'
                faults.append((Address("stage", item, "ratings"), text))
            continue
        name, position = _name_and_position(str(typed))
        cooler = _find_cooler(name, coolers)
        if cooler is None:
            stage_items[len(coolers)] = item
            coolers.append(cooler := {"name": name, "model": name})
        if ratings is not None:
            cooler["ratings"] = _joined_ratings(cooler.get("ratings"), ratings)
        if fault := _attach(cooler, position, str(stage.get("name", ""))):
            faults.append((Address("stage", item, "cooler"), f"{shown(typed)} {fault}"))
    faults += _unattached_stage_faults(coolers, stage_items)

    def locate_new_coolers_too(address: Address) -> str:
        if address.section == "cooler" and address.item in stage_items:
            address = Address("stage", stage_items[address.item], "cooler")
        return locate(address)

    return locate_new_coolers_too


def _pop_ratings(stage: _Fields) -> Any:
    """Remove and return the stage's ratings. A capacity at a temperature, as "40 W at 45 K", is a rating too."""
    capacities = (word for word in stage if "max_heat" in fields_named("stage", word))
    rated = next((word for word in capacities if re.search(r"@|\bat\b", str(stage[word]))), "ratings")
    return stage.pop("ratings" if "ratings" in stage else rated, None)


def _name_and_position(text: str) -> tuple[str, str]:
    """Return the cooler's name, and "first", "second" or "" for its stage.

    >>> tuple(map(_name_and_position, ["PT415 stage 2", "1st stage of the RDK-415D", "CryoTel GT"]))
    (('PT415', 'second'), ('RDK-415D', 'first'), ('CryoTel GT', ''))
    """
    position = next((key for key, pattern in _STAGE_PATTERNS.items() if pattern.search(text.strip())), "")
    name = _STAGE_PATTERNS[position].sub("", text.strip(), 1) if position else text
    return re.sub(r"^\s*of( the)?\b", "", name).strip(" ,:;/-–()") or "cooler", position


def _find_cooler(name: str, coolers: list[_Fields]) -> _Fields | None:
    """Find a cooler by its own name, or else by its model. With no name at all, the only cooler is meant."""
    model = COOLERS.get(name)
    for cooler in coolers:
        if name_key(str(cooler.get("name"))) == name_key(name):
            return cooler
    alike = [cooler for cooler in coolers if name == "cooler" or (model and COOLERS.get(cooler.get("model")) is model)]
    return alike[0] if len(alike) == 1 else None


def _joined_ratings(earlier: Any, ratings: Any) -> str:
    """Join two lists of ratings without repeats, since each stage may give all of its cooler's ratings."""
    return "; ".join(dict.fromkeys(str(to_one_cell(each)) for each in (earlier, ratings) if each is not None))


def _attach(cooler: _Fields, position: str, stage: str) -> str:
    """Make this stage the cooler's first or second. Return what is wrong, or else an empty string."""
    attached_as = [key for key in _STAGE_PATTERNS if comparable_name(cooler.get(key)) == comparable_name(stage)]
    if attached_as and position in ("", *attached_as):
        return ""
    if not position and ("first" in cooler or _is_two_stage_model(cooler)):
        cooler["second" if "first" in cooler else "first"] = stage  # so that this mistake gives only one error
        return f'does not say which stage. Write "{cooler.get("name")} stage 1" or "{cooler.get("name")} stage 2".'
    position = position or "first"
    if position in cooler:
        return (
            f"already cools {shown(cooler[position])}. Join the two stages by a path; or for a second cooler, "
            "add a cooler table with a name of its own."
        )
    cooler[position] = stage
    return ""


def _is_two_stage_model(cooler: _Fields) -> bool:
    model = COOLERS.get(cooler.get("model"))
    return model is not None and model.stage_count == 2


def _unattached_stage_faults(coolers: list[_Fields], stage_items: dict[int, int]) -> list[DesignFault]:
    faults = []
    for item in stage_items:
        cooler = coolers[item]
        has_two = "second" in cooler or _is_two_stage_model(cooler)
        for number, position in enumerate(_STAGE_PATTERNS, 1):
            if has_two and position not in cooler:
                text = f'no stage is on it. Give a stage cooler = "{cooler["name"]} stage {number}", even with no load.'
                faults.append((Address("cooler", item, position), text))
    return faults
