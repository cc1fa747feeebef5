"""Fills in blank cells that mean "as above". A value is filled down only within its item, function or mode."""

import math
from collections.abc import Mapping

from fmeagraph.model.fields import CONTROLS, EFFECTS, RECOMMENDATIONS
from fmeagraph.model.registry import FORMS, Kind

__all__ = ["Continuation"]

_ITEM = ("item", "item_number")
_STEP = ("step_number", "step")
_NAMING = ("requirement", "characteristic", "process_characteristic", "characteristic_id")
_CHAIN = {"mode", "severity", *EFFECTS}
_CAUSES = ("cause", "mechanism", "root_cause")
# A row with one of these continues the cause above it. A row that only adds an effect does not.
_ABOUT_A_CAUSE = {*CONTROLS, "occurrence", "detection", *RECOMMENDATIONS}


class Continuation:
    """Fills rows one by one from the row above. ``order`` gives each field's column: a parent is left of its child."""

    def __init__(self, order: Mapping[str, int], form: str) -> None:
        self._order = order
        self._places = [name for name in order if name.startswith("level_") or name in ("higher_item", *_ITEM, *_STEP)]
        self._above: dict[str, str] = {}
        self._parents = {name: set(parents) - {name} for name, parents in self._rules(form).items() if name in order}
        self._cause_first = any(order.get("cause", math.inf) < order.get(name, -1) for name in EFFECTS)

    def _left_of(self, name: str, fields: list[str]) -> list[str]:
        return [each for each in fields if self._order[each] < self._order.get(name, 0)]

    def _rules(self, form: str) -> dict[str, list[str]]:
        """Map each field that is filled down to the fields in which a new value stops that."""
        order = self._order
        levels = [name for name in order if name.startswith("level_")]
        if form == Kind.BOM.form.name:
            above = {name: self._left_of(name, levels) for name in levels}
            return above | {"parent": ["parent_number"], "parent_number": ["parent"]}
        if not FORMS[form].nested:
            return {name: [] for name, field in FORMS[form].fields.items() if field.fills_down}
        places = self._places
        purposes = [name for name in ("function", *_NAMING) if name in order]
        outline = [*places, *purposes, "mode"] if "mode" in order else [*places, *purposes]
        rules = {name: self._left_of(name, outline) for name in outline}
        for group in (_ITEM, _STEP, _NAMING):
            for name in set(group) & set(order):
                rules[name] += group
        for name in purposes:
            rules[name] += places
        if form == Kind.P_DIAGRAM.form.name:
            return rules | {"entry_type": outline}
        scope = places + self._left_of("mode", purposes) + ["function"]
        chain = [*scope, "mode"]
        rules |= {"mode": scope, "machine": places, "higher_function": places, "specification": [*chain, *_NAMING]}
        rules["classification"] = rules["specification"]
        # The AIAG-VDA form puts the effect before the mode, and one effect may then apply to several modes.
        effect_first = any(order.get(name, math.inf) < order.get("mode", -1) for name in EFFECTS)
        rules |= dict.fromkeys(EFFECTS, ([*scope, "severity"] if effect_first else chain) + list(EFFECTS))
        rules["severity"] = [*scope, *EFFECTS] if effect_first else chain
        rules |= {"lower_item": chain, "lower_function": [*chain, "lower_item"]}
        cause = [*chain, "lower_item", *_CAUSES]
        rules |= dict.fromkeys((*_CAUSES, "occurrence", *CONTROLS), cause)
        rules["detection"] = [*cause, "controls", "detection_control"]
        return rules

    def above(self, name: str) -> str:
        """Return the field's value in the row above, for a ditto mark."""
        return self._above.get(name, "")

    def fill(self, typed: dict[str, str]) -> dict[str, str]:
        """Return the next row's fields, with blanks filled in from above. A field given as "" stays blank."""
        above = self._above
        new = {name for name, text in typed.items() if above.get(name) != text}
        filled = dict(typed)
        # A cause needs a mode. Where each cause has a characteristic of its own, a new one does not end the mode.
        chain = new.difference(_NAMING) if "cause" in typed and "mode" not in typed else new
        for name, parents in self._parents.items():
            if name not in typed and name in above and (chain if name in _CHAIN else new).isdisjoint(parents):
                filled[name] = above[name]
        if len(filled) > len(typed):
            self._remove_wrong_fills(typed, filled)
        if "" in typed.values():
            filled = {name: text for name, text in filled.items() if text}
        self._above = filled
        return filled

    def _remove_wrong_fills(self, typed: Mapping[str, str], filled: dict[str, str]) -> None:
        withheld: list[str] = []
        has_cause = any(name in typed for name in _CAUSES)
        if not has_cause and not (typed.keys() & _ABOUT_A_CAUSE or self._cause_first):
            withheld += _CAUSES
        if withheld or not any(name in filled for name in _CAUSES):
            withheld += ("occurrence", "detection", *CONTROLS, "lower_item", "lower_function")
        if not any(name in filled for name in _NAMING):
            # Without a characteristic, a class applies to its own row only.
            withheld += ("classification", "specification")
        if not typed.keys() - {"id", "remarks", "function", *self._places}:
            # The row only names an item or a function.
            withheld += [name for name in filled if name not in self._places and name != "function"]
        for name in withheld:
            if name not in typed:
                filled.pop(name, None)
