"""Every form with its fields, and every kind of document. Declare a new field or a new kind here."""

from enum import StrEnum
from typing import Self

from fmeagraph.model.fields import P_DIAGRAM
from fmeagraph.model.registry import shared_fields as shared
from fmeagraph.model.registry.declarations import Display, Field, Form, KindDeclaration, ValueType, optional

__all__ = ["FMEA", "Kind"]

# An FMEA has two layouts, so fmea_layouts.py gives the order of its columns. A field that is in neither layout is
# exported after the others, if the document uses it.
FMEA = Form(
    "fmea",
    fields=(
        shared.ID,
        *shared.ITEM_LEVELS,
        shared.ITEM,
        shared.ITEM_NUMBER,
        Field("higher_item", "Next Higher Level"),
        Field("lower_item", "Next Lower Level"),
        Field("item_function", "Item Function", ValueType.IMPORT_ONLY),
        shared.STEP_NUMBER,
        shared.STEP,
        shared.MACHINE,
        Field("higher_path", "Higher Path"),
        Field("lower_path", "Lower Path"),
        Field("higher_function", "Next Higher Level Function"),
        shared.FUNCTION,
        Field("lower_function", "Next Lower Level Function"),
        Field("requirement", "Requirement", replaced_by=("characteristic", "process_characteristic")),
        shared.CHARACTERISTIC_ID,
        shared.CHARACTERISTIC._replace(identifies_row=False),
        shared.PROCESS_CHARACTERISTIC._replace(identifies_row=False),
        shared.SPECIFICATION,
        shared.CLASSIFICATION,
        shared.MODE,
        Field("local_effect", "Local Effect", ValueType.LIST),
        Field("next_effect", "Next Higher Level Effect", ValueType.LIST),
        shared.EFFECT,
        Field("end_effect", "End Effect", ValueType.LIST),
        shared.CAUSE,
        Field("mechanism", "Mechanism"),
        Field("root_cause", "Root Cause"),
        Field("second_cause", "Second Cause"),
        Field("second_failure", "Second Failure"),
        shared.CONTROLS,
        Field("prevention", "Prevention Controls", ValueType.LIST, replaced_by=("controls",)),
        Field("detection_control", "Detection Controls", ValueType.LIST, replaced_by=("controls",)),
        Field("loss", "Loss", ValueType.LOSS),
        Field("mtbf", "MTBF (h)", ValueType.DURATION, Display.CODE),
        Field("mttr", "MTTR (h)", ValueType.DURATION, Display.CODE),
        shared.SEVERITY,
        shared.OCCURRENCE,
        Field("detection", "Detection", ValueType.RATING, Display.FIGURE, aliases=("d",)),
        Field("ratings", "Ratings", ValueType.IMPORT_ONLY),
        shared.RPN,
        Field("action_priority", "AP", ValueType.COMPUTED, Display.FIGURE),
        shared.ACTION,
        shared.PREVENTION_ACTION,
        shared.DETECTION_ACTION,
        shared.OWNER,
        shared.TARGET_DATE,
        shared.OWNER_AND_DATE,
        shared.STATUS,
        *shared.ACTION_RESULTS,
        shared.REMARKS,
        shared.DRAFT,
    ),
    required=[("item", "item_number", "step", "step_number", "function", "characteristic", "requirement", "mode")],
    nested=True,
    has_failures=True,
)

HAZARD_ANALYSIS = Form(
    "hazard",
    fields=(
        *optional(shared.ID, *shared.ITEM_LEVELS),
        shared.ITEM,
        *optional(shared.ITEM_NUMBER),
        shared.MODE.headed("Hazard"),
        shared.CAUSE.headed("Cause"),
        shared.EFFECT.headed("Effects"),
        shared.SEVERITY,
        shared.OCCURRENCE,
        shared.RPN.headed("Hazard Index"),
        shared.CONTROLS,
        shared.ACTION,
        shared.OWNER,
        shared.TARGET_DATE,
        *optional(shared.OWNER_AND_DATE),
        shared.STATUS,
        *optional(shared.PREVENTION_ACTION, shared.DETECTION_ACTION, *shared.ACTION_RESULTS, shared.REMARKS),
    ),
    required=[("mode",)],
    nested=True,
    has_failures=True,
)

BILL_OF_MATERIALS = Form(
    "bom",
    fields=(
        Field("level", "Level", ValueType.NUMBER, Display.FIGURE, replaced_by=("parent", "parent_number")),
        *optional(*shared.ITEM_LEVELS),
        shared.ITEM_NUMBER,
        shared.ITEM.headed("Name"),
        Field("parent_number", "Parent Part Number", optional=True),
        Field("parent", "Parent", optional=True),
        Field("quantity", "Quantity", display=Display.FIGURE),
        *optional(shared.REMARKS),
    ),
    required=[("item", "item_number")],
    nested=True,
)

PROCESS_FLOW = Form(
    "flow",
    fields=(
        shared.STEP_NUMBER,
        shared.STEP,
        Field("step_type", "Step Type"),
        shared.MACHINE,
        shared.ITEM,
        *optional(shared.ITEM_NUMBER, shared.CHARACTERISTIC_ID, shared.CHARACTERISTIC, shared.PROCESS_CHARACTERISTIC),
        *optional(shared.SPECIFICATION, shared.CLASSIFICATION, shared.REMARKS),
    ),
    required=[("step", "step_number")],
    nested=True,
)

CONTROL_PLAN_FORM = Form(
    "control-plan",
    fields=(
        *optional(shared.DRAFT, shared.ITEM, shared.ITEM_NUMBER),
        shared.STEP_NUMBER,
        shared.STEP,
        shared.MACHINE,
        shared.CHARACTERISTIC_ID,
        shared.CHARACTERISTIC.headed("Product Characteristic"),
        shared.PROCESS_CHARACTERISTIC,
        shared.CLASSIFICATION,
        shared.SPECIFICATION,
        Field("technique", "Measurement Technique"),
        shared.SAMPLE_SIZE,
        Field("frequency", "Frequency"),
        Field("control_method", "Control Method"),
        Field("reaction_plan", "Reaction Plan"),
        *optional(*shared.LIMITS, shared.OWNER, shared.REMARKS),
    ),
    required=[("step", "step_number"), ("characteristic", "process_characteristic")],
    nested=True,
)

VERIFICATION_PLAN_FORM = Form(
    "verification-plan",
    fields=(
        *optional(shared.DRAFT),
        shared.ID,
        shared.ITEM,
        Field("test", "Test", identifies_row=True),
        Field("verifies", "Verifies"),
        shared.CLASSIFICATION,
        Field("acceptance", "Acceptance Criteria"),
        shared.SAMPLE_SIZE,
        shared.OWNER,
        shared.TARGET_DATE,
        shared.STATUS,
        Field("result", "Result"),
        *optional(shared.ITEM_NUMBER, shared.REMARKS),
    ),
    required=[("test",)],
)

INTERFACE_LIST = Form(
    "interfaces",
    fields=(
        *optional(shared.ID),
        Field("from_item", "From", aliases=("from",), identifies_row=True, fills_down=True),
        Field("to_item", "To", aliases=("to",), identifies_row=True),
        Field("interface_type", "Interface Type"),
        Field("joined", "Joined"),
        Field("attachment", "Attachment"),
        shared.FUNCTION,
        *optional(shared.REMARKS),
    ),
    required=[("from_item",), ("to_item",)],
)

P_DIAGRAM_FORM = Form(
    "p-diagram",
    fields=(
        shared.ITEM,
        shared.FUNCTION,
        Field("input", "Input", ValueType.LIST),
        Field("output", "Output", ValueType.LIST),
        Field("control_factor", "Control Factor", ValueType.LIST),
        Field("noise_factor", "Noise Factor", ValueType.LIST),
        Field("error_state", "Error State", ValueType.LIST),
        Field("entry_type", "Factor Type", optional=True),
        Field("entry", "Entry", optional=True, identifies_row=True),
        *optional(shared.REMARKS),
    ),
    required=[(*P_DIAGRAM, "entry")],
    nested=True,
)

CHARACTERISTICS_LIST = Form(
    "characteristics",
    fields=(
        shared.CHARACTERISTIC_ID,
        shared.ITEM,
        shared.ITEM_NUMBER,
        shared.CHARACTERISTIC,
        shared.SPECIFICATION,
        shared.CLASSIFICATION,
        *optional(shared.STEP_NUMBER, shared.STEP, shared.PROCESS_CHARACTERISTIC, *shared.LIMITS, shared.REMARKS),
    ),
    required=[("characteristic",)],
    nested=True,
)

LESSONS_LIST = Form(
    "lessons",
    fields=(
        shared.ID,
        Field("date", "Date", ValueType.DATE),
        Field("programme", "Programme"),
        shared.ITEM,
        *optional(shared.ITEM_NUMBER),
        Field("origin", "Origin"),
        Field("problem", "Problem", identifies_row=True),
        shared.CAUSE.headed("Root Cause"),
        Field("fix", "Fix"),
        Field("lesson", "Lesson Learned"),
        *optional(shared.OWNER, shared.REMARKS),
    ),
    required=[("problem", "lesson")],
)


class Kind(StrEnum):
    """The kinds of document. The value is stored with each document, so it must not change after a release."""

    CONCEPT = "concept", KindDeclaration(FMEA, "concept FMEA", analyses_design=True)
    DESIGN = "design", KindDeclaration(FMEA, "DFMEA", "Design FMEA", "dfmea", analyses_design=True)
    PROCESS = (
        "process",
        KindDeclaration(
            FMEA,
            "PFMEA",
            "Process FMEA",
            "pfmea",
            usual_scale="j1739-process",
            template_fields=("item", "machine", "characteristic_id", "characteristic", "specification"),
        ),
    )
    MACHINERY = (
        "machinery",
        KindDeclaration(
            FMEA,
            "machinery FMEA",
            abbreviation="mfmea",
            usual_scale="j1739-machinery",
            template_fields=("level_1", "mtbf", "mttr", "loss", "root_cause"),
        ),
    )
    FMECA = "fmeca", KindDeclaration(FMEA, "FMECA", analyses_design=True)
    HAZARD = "hazard", KindDeclaration(HAZARD_ANALYSIS, "hazard analysis")
    BOM = "bom", KindDeclaration(BILL_OF_MATERIALS, "BOM", "Bill of materials")
    FLOW = "flow", KindDeclaration(PROCESS_FLOW, "process flow")
    CONTROL_PLAN = "control-plan", KindDeclaration(CONTROL_PLAN_FORM, "control plan")
    VERIFICATION_PLAN = (
        "verification-plan",
        KindDeclaration(VERIFICATION_PLAN_FORM, "verification plan", abbreviation="dvp"),
    )
    INTERFACES = "interfaces", KindDeclaration(INTERFACE_LIST, "interface list")
    P_DIAGRAM = "p-diagram", KindDeclaration(P_DIAGRAM_FORM, "P-diagram")
    CHARACTERISTICS = (
        "characteristics",
        KindDeclaration(CHARACTERISTICS_LIST, "characteristics list", "Special characteristics"),
    )
    LESSONS = "lessons", KindDeclaration(LESSONS_LIST, "lessons learned")

    declaration: KindDeclaration

    # The default is for type checkers, which do not know that Kind("design") is a lookup.
    def __new__(cls, value: str, declaration: KindDeclaration | None = None) -> Self:
        if declaration is None:
            raise ValueError(f'The kind "{value}" has no KindDeclaration.')
        member = str.__new__(cls, value)
        member._value_, member.declaration = value, declaration
        return member

    @property
    def form(self) -> Form:
        """The columns that a document of this kind can have."""
        return self.declaration.form

    @property
    def label(self) -> str:
        """The kind's name in a sentence."""
        return self.declaration.label

    @property
    def form_title(self) -> str:
        """The title of an exported document of this kind."""
        return self.declaration.title or self.label[0].upper() + self.label[1:]
