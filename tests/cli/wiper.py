"""FMEAs of a wiper system with no BOM, and with names and wordings that differ between the documents."""

from worksheets import HEAD, titled

STEP_HEAD = "Op No. | Process Step | Failure Mode | Effect | S | Cause | O | D"

SYSTEM = titled(
    "Front wipe and wash",
    """
    Wiper system | Blades do not sweep the screen | Driver cannot see in rain | 9 | Wiper motor gives no torque | 3 | 4
    Wiper system | Blades sweep too slowly | Poor view in heavy rain | 7 | Wiper motor speed too low | 3 | 4
    Wiper system | Blades stop in the middle of the screen | View partly blocked | 6 | Park switch gives no signal | 2 | 4
    Wiper system | Whine while wiping | Driver is annoyed | 4 | Worm gear noisy | 4 | 3
    Wiper system | No washer spray | Screen stays dirty | 5 | Nozzle frozen | 4 | 3
    """,
)
MOTOR = titled(
    "WM-40 drive cpl.",
    """
    Drive | No torque from wiper motor | Blades do not sweep screen | 8 | Armature shaft seized in bearing | 3 | 4
    Drive | Speed of wiper motor too low | Blades sweep slowly | 7 | Brush spring force too low | 3 | 4
    Drive | No signal from park switch | Blades stop in middle of screen | 6 | Park contact bent | 2 | 4
    Drive | Noisy worm gear | Whine during wiping | 4 | Worm gear backlash too large | 4 | 3
    Drive | Connector latch breaks | Harder to service | 2 | Brittle plastic | 2 | 3
    """,
)
LINE = titled(
    "Line 2 final assy",
    """
    10 | Press bearing | Bearing bore crushed | Armature shaft seizes in the bearing | 8 | Press force too high | 3 | 4
    10 | Press bearing | Bearing not pressed home | Backlash of worm gear too large | 4 | Ram stops short | 3 | 4
    10 | Press bearing | Bearing pressed in tilted | Worm gear is noisy | 4 | Fixture nest worn | 3 | 4
    20 | Fit brushes | Brush spring overstretched | Force of brush spring too low | 7 | Wrong hook used | 2 | 4
    30 | Fit cover | Cover hits contact | Bent park contact | 6 | Cover put on askew | 2 | 4
    """,
    kind="Process",
    head=STEP_HEAD,
)
PRESS = titled(
    "Bearing press BP-7",
    """
    Load cell | PRESS FORCE IS TOO HIGH | BORE OF BEARING CRUSHED | 6 | Load cell drifts low | 3 | 4
    Ram | RAM STOPPING SHORT | BEARING IS NOT PRESSED HOME | 4 | Encoder slips | 3 | 4
    Nest | WORN FIXTURE NEST | BEARING PRESSED TILTED | 4 | Nest not hardened | 3 | 4
    Guard | GUARD DOOR JAMS | DOWNTIME | 3 | Hinge dry | 3 | 4
    """,
    kind="Machinery",
    head=HEAD,
)
KILN = titled("Kiln 3", "Burner | Flame goes out | Batch is lost | 5 | Gas filter blocked | 2 | 3", kind="Machinery")

FOLDER = {"system": SYSTEM, "motor": MOTOR, "line": LINE, "press": PRESS}
MACHINE_CAUSE, VEHICLE_EFFECT = "Load cell drifts low", "Driver cannot see in rain"


def answered(repo, status="linked"):
    """Return the ids of the links that a person decided."""
    return {link.id for link in repo.links(status=status) if link.by == "person"}


def reject_guesses(repo, file):
    """Reject every suggested place for a document, so that it is unplaced whatever the weights are."""
    while guesses := [each for each in repo.document_map().questions if each.lower.file == file]:
        repo.place_document(guesses[0].lower.id, guesses[0].upper.id, under=False)
