"""The types in which fields, forms and kinds of document are declared."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

__all__ = ["Display", "Field", "Form", "KindDeclaration", "ValueType", "optional"]


class ValueType(Enum):
    """What an edit may put in a cell. An import keeps every cell as it was typed."""

    TEXT = auto()
    LIST = auto()
    """Text that may hold several entries. An edit can add, rename or drop one of them."""
    RATING = auto()
    DATE = auto()
    PAST_DATE = auto()
    DURATION = auto()
    LOSS = auto()
    """One of the machinery losses in ontology/method.toml."""
    NUMBER = auto()
    """Text with a digit in it, such as "2" or "1.4.2"."""
    COMPUTED = auto()
    """Calculated from the ratings, so it cannot be edited."""
    IMPORT_ONLY = auto()
    """A column that the importer converts to other fields, so it cannot be edited."""


class Display(Enum):
    """How a column is shown."""

    TEXT = auto()
    CODE = auto()
    """Narrow in the browser."""
    FIGURE = auto()
    """Narrow in the browser, and centred in a workbook."""


class Field(NamedTuple):
    """One column of a form."""

    name: str
    """The key in stored records, and the name in ``edit`` and ``--column``. It must not change after a release."""
    heading: str
    """The heading in exports. It is also the heading that an import accepts, unless importers/en.toml lists some."""
    value: ValueType = ValueType.TEXT
    display: Display = Display.TEXT
    aliases: tuple[str, ...] = ()
    """Other names that ``edit`` accepts."""
    optional: bool = False
    """Show the column only if the document uses it."""
    replaced_by: tuple[str, ...] = ()
    """Hide the column if it is empty and the document uses one of these fields."""
    identifies_row: bool = False
    """``edit drop`` removes the rows that have the value. For other fields it only clears the cells."""
    fills_down: bool = False
    """A blank cell means "as above". This applies to forms that are not ``nested``."""

    def headed(self, heading: str) -> "Field":
        """Return this field with the heading that one form gives it."""
        return self._replace(heading=heading)


def optional(*fields: Field) -> tuple[Field, ...]:
    """Mark fields as columns that are shown only if the document uses them."""
    return tuple(field._replace(optional=True) for field in fields)


class Form:
    """A set of columns. Several kinds of document can share one form.

    Args:
        name: The name of the form's table in importers/*.toml.
        fields: Its columns, in the order of an export.
        required: A row needs one field of each group. A table that has such columns is recognised as this form,
            unless ingest/tables/form_detection.py has a rule for the form.
        nested: Rows are grouped by item, step or failure, so blank cells continue the group above.
        has_failures: Its rows are failure chains.
    """

    def __init__(
        self,
        name: str,
        *,
        fields: Sequence[Field],
        required: Sequence[tuple[str, ...]],
        nested: bool = False,
        has_failures: bool = False,
    ) -> None:
        self.name, self.required, self.nested, self.has_failures = name, required, nested, has_failures
        self.fields = {field.name: field for field in fields}
        if len(self.fields) < len(fields):
            raise ValueError(f'The form "{name}" declares a field twice.')
        if not required:
            raise ValueError(f'The form "{name}" must require at least one field.')
        referenced = {each for group in required for each in group}
        if unknown := sorted(referenced - self.fields.keys()):
            raise ValueError(f'The form "{name}" requires fields that it does not have: {", ".join(unknown)}.')


class KindDeclaration(NamedTuple):
    """What defines a kind of document."""

    form: Form
    label: str
    """Its name in a sentence, such as "control plan"."""
    title: str = ""
    """Its title in an export. The default is the label, with a capital letter."""
    abbreviation: str = ""
    """Another name that ``--kind`` accepts."""
    analyses_design: bool = False
    """It is linked, traced and checked for coverage in the same way as a DFMEA."""
    usual_scale: str = "j1739-design"
    """The scale whose criteria are offered to an FMEA that rates from 1 to 10 and names no scale."""
    template_fields: tuple[str, ...] = ()
    """Optional columns that its blank form includes."""
