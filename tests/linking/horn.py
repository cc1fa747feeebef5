"""Define a horn's FMEAs as separate teams would write them: no BOM, and no item name in common."""

from worksheets import HEAD, titled

STEPS = HEAD.replace("Item", "Process Step")

SYSTEM = titled(
    "Audible warning",
    """
    Warning | No sound when the pad is pressed | Other road users are not warned | 9 | Sounder gives no output | 3 | 3
    Warning | No sound when the pad is pressed | Other road users are not warned | 9 | Clock spring ribbon torn | 2 | 3
    Warning | Sound level below the legal limit | Type approval is not met | 8 | Sounder too quiet\\nGrille blocks the outlet | 3 | 3
    Warning | Warning sounds without a request | Driver is startled | 6 | Relay contacts welded | 2 | 3
    Warning | Harsh rasping tone | Owner dislikes the sound | 4 | Sounder rattles on its bracket | 4 | 3
    Warning | Fuse blows when the pad is pressed | Other circuits lose power | 7 | Sounder draws too much current | 2 | 3
    """,
    kind="System",
    label="System",
)
HORN = titled(
    "Disc horn 12V",
    """
    Coil | Horn does not work at all | No sound when the pad is pressed | 9 | Winding wire broken / Terminal rivet loose | 3 | 3
    Diaphragm | Sound pressure too low | Sound level below the legal limit | 8 | Air gap too large | 3 | 3
    Bracket | Rattle at the mounting | Harsh rasping tone | 4 | Nut torque too low | 3 | 3
    Coil | Current consumption too high | Fuse blows when the pad is pressed | 7 | Turns shorted by damaged enamel | 2 | 3
    Cover | Paint flakes off | Rust stains | 2 | Poor degreasing | 3 | 3
    """,
)
LINE = titled(
    "Cell 7",
    """
    OP 10 wind | Wire snapped in winding | Plant: scrap\\nEnd user: horn dead | 9 | Tensioner set too high | 3 | 3
    OP 10 wind | Enamel scraped, turns short | End user: Current consumption too high | 7 | Nozzle chipped | 3 | 3
    OP 20 rivet | Loose terminal rivet | End user: Horn does not work at all | 9 | Press force too low | 3 | 3
    OP 30 set gap | Gap o/s | Customer: Sound pressure too low | 8 | Wrong shim | 3 | 3
    OP 40 fit brkt | Nut undertorqued | End user: rattles on bracket | 4 | Clutch worn | 3 | 3
    OP 50 pack | Wrong label | Plant: rework | 2 | Old roll left in printer | 3 | 3
    """,
    kind="Process",
    head=STEPS,
)
FOLDER = {"system": SYSTEM, "horn": HORN, "line": LINE}


def map_edges(repo):
    """Return the map's links as pairs of a lower and an upper file name."""
    return {(line.link.lower.file, line.link.upper.file) for line in repo.document_map().lines if line.link}
