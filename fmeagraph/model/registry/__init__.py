"""The registry of fields, forms and kinds of document. Import, editing, validation and export all read it.

To add a field or a kind of document, edit ``forms.py``. docs/contributing.md has an example of each.
"""

from fmeagraph.model.registry.declarations import Display, Field, Form, ValueType
from fmeagraph.model.registry.forms import FMEA, Kind
from fmeagraph.model.registry.lookup import DESIGN_KINDS, FAILURE_FORMS, FIELDS, FIGURES, FMEA_KINDS, FORMS, parse_kind

__all__ = [
    "DESIGN_KINDS",
    "FAILURE_FORMS",
    "FIELDS",
    "FIGURES",
    "FMEA",
    "FMEA_KINDS",
    "FORMS",
    "Display",
    "Field",
    "Form",
    "Kind",
    "ValueType",
    "parse_kind",
]
