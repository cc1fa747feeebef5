"""The fields that several forms have."""

from fmeagraph.model.fields import EFFECTS, LEVELS
from fmeagraph.model.registry.declarations import Display, Field, ValueType

# Any row
ID = Field("id", "ID", display=Display.CODE)
DRAFT = Field("draft", "Draft", display=Display.CODE)
REMARKS = Field("remarks", "Remarks")

# Items and steps
ITEM_LEVELS = tuple(Field(name, name.title(), ValueType.IMPORT_ONLY) for name in LEVELS)
ITEM = Field("item", "Item", aliases=("name",), identifies_row=True)
ITEM_NUMBER = Field("item_number", "Part Number")
STEP_NUMBER = Field("step_number", "Step No.", display=Display.CODE, identifies_row=True)
STEP = Field("step", "Process Step", identifies_row=True)
MACHINE = Field("machine", "Machine")
FUNCTION = Field("function", "Function", identifies_row=True)

# Characteristics
CHARACTERISTIC_ID = Field("characteristic_id", "Char. No.")
CHARACTERISTIC = Field("characteristic", "Characteristic", identifies_row=True)
PROCESS_CHARACTERISTIC = Field("process_characteristic", "Process Characteristic", identifies_row=True)
SPECIFICATION = Field("specification", "Specification")
CLASSIFICATION = Field("classification", "Class", display=Display.FIGURE, aliases=("class",))
LIMITS = (
    Field("lower_limit", "Lower Limit"),
    Field("upper_limit", "Upper Limit"),
    Field("nominal", "Nominal"),
    Field("tolerance", "Tolerance"),
    Field("unit", "Unit"),
)
SAMPLE_SIZE = Field("sample_size", "Sample Size")

# Failures
MODE = Field("mode", "Potential Failure Mode", aliases=("failure_mode", "hazard"), identifies_row=True)
EFFECT = Field("effect", "Potential Effects of Failure", ValueType.LIST, aliases=("effects",), replaced_by=EFFECTS)
CAUSE = Field("cause", "Potential Cause of Failure")
CONTROLS = Field("controls", "Current Controls", ValueType.LIST)
SEVERITY = Field("severity", "Severity", ValueType.RATING, Display.FIGURE, aliases=("s",))
OCCURRENCE = Field("occurrence", "Occurrence", ValueType.RATING, Display.FIGURE, aliases=("o",))
RPN = Field("rpn", "RPN", ValueType.COMPUTED, Display.FIGURE)

# Actions
ACTION = Field("action", "Recommended Action", replaced_by=("prevention_action", "detection_action"))
PREVENTION_ACTION = Field("prevention_action", "Prevention Action", replaced_by=("action",))
DETECTION_ACTION = Field("detection_action", "Detection Action", replaced_by=("action",))
OWNER = Field("owner", "Responsibility", replaced_by=("owner_and_date",))
TARGET_DATE = Field("target_date", "Target Date", ValueType.DATE, replaced_by=("owner_and_date",))
OWNER_AND_DATE = Field("owner_and_date", "Responsibility & Target Date")
STATUS = Field("status", "Status")
ACTION_RESULTS = (
    Field("action_taken", "Action Taken"),
    Field("completion_date", "Completion Date", ValueType.PAST_DATE),
    Field("revised_severity", "Revised Severity", ValueType.RATING, Display.FIGURE),
    Field("revised_occurrence", "Revised Occurrence", ValueType.RATING, Display.FIGURE),
    Field("revised_detection", "Revised Detection", ValueType.RATING, Display.FIGURE),
    Field("revised_rpn", "Revised RPN", ValueType.COMPUTED, Display.FIGURE),
    Field("revised_action_priority", "Revised AP", ValueType.COMPUTED, Display.FIGURE),
)
