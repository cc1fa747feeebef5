"""Tables that are derived from the declarations in ``forms.py``."""

from collections.abc import Mapping

from fmeagraph.model.errors import BadInput
from fmeagraph.model.registry.declarations import Field, Form, ValueType
from fmeagraph.model.registry.forms import Kind

__all__ = ["DESIGN_KINDS", "FAILURE_FORMS", "FIELDS", "FIGURES", "FMEA_KINDS", "FORMS", "parse_kind"]

FORMS: Mapping[str, Form] = {kind.form.name: kind.form for kind in Kind}
"""Every form, by name."""

FIELDS: Mapping[str, Field] = {
    name: each for form in reversed(list(FORMS.values())) for name, each in form.fields.items()
}
"""Every field by name, as the first form that has it declares it."""

FIGURES = frozenset(name for name, field in FIELDS.items() if field.value is ValueType.COMPUTED)
"""The fields that are calculated from the ratings."""

FAILURE_FORMS = frozenset(name for name, form in FORMS.items() if form.has_failures)
FMEA_KINDS = frozenset(kind for kind in Kind if kind.form.has_failures)
DESIGN_KINDS = frozenset(kind for kind in Kind if kind.declaration.analyses_design)

_KINDS_BY_NAME = {name: kind for kind in Kind for name in (kind.value, kind.declaration.abbreviation) if name}


def parse_kind(name: str) -> Kind:
    """Return the kind of document that has this name or abbreviation.

    >>> parse_kind("Control plan").value, parse_kind("PFMEA").value
    ('control-plan', 'process')
    """
    kind = _KINDS_BY_NAME.get(name.lower().replace(" ", "-").replace("_", "-"))
    if kind is None:
        raise BadInput(f'"{name}" is not a kind of document. Use one of: {", ".join(Kind)}.')
    return kind
