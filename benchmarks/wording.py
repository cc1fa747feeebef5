"""Generates invented failures, and the different wordings that two teams would use for one."""

from random import Random
from typing import NamedTuple

__all__ = ["Fault", "TextGenerator"]


def _words(text: str) -> list[str]:
    return [each.strip() for each in text.split(",")]


_QUALIFIERS = _words("""
    drive, idler, pilot, main, return, guide, locking, anchor, damper, coupling, relief, sensor, steel, brass, nylon,
    rubber, alloy, ceramic, oil, coolant, fuel, vacuum, brake, clutch, pivot, thrust, balance, service, cam, timing
""")
_PARTS = _words("""
    shaft, gear, housing, bracket, seal, spring, bearing, bush, piston, valve, lever, clip, bolt, nut, washer, pin,
    cover, hose, pipe, gasket, rotor, stator, magnet, terminal, connector, relay, switch, cable, pulley, belt, sleeve,
    plunger, nozzle, filter, diaphragm, retainer, spacer, plate, hub, rod, roller, cage, cap, plug, coil, brush, pawl,
    rail, slider, spindle, impeller, manifold, strut, hinge, latch, rivet, collar, yoke, crank, sprocket
""")
_FEATURES = _words("""
    bore, thread, flange, groove, face, tooth, lip, weld, spline, journal, shoulder, chamfer, rib, boss, slot, tab,
    seat, port, coating, crimp, web, rim, keyway, taper, lug, land, skirt, neck, tip, wall
""")
_SYNONYM_PAIRS = [
    tuple(each.split("/"))
    for each in _words("""
    cracked/fractured, worn/abraded, corroded/rusted, leaks/weeps, seized/jammed, loose/slack, bent/deformed,
    overheats/runs too hot, noisy/rattles, scored/scratched, misaligned/out of line, blocked/clogged, porous/has voids,
    too large/oversize, too small/undersize, too rough/poorly finished, too soft/not hard enough, brittle/embrittled,
    contaminated/dirty, missing/omitted, burred/has burrs, pitted/has pits, distorted/warped, chipped/nicked,
    fatigued/fails in fatigue, swollen/swells, torn/ripped, melted/fused, eroded/washed out, peeling/flaking
""")
]
_CONDITIONS = _words("""
    at cold start, under load, after storage, in salt spray, at idle, over life, on rough roads, after service,
    during assembly, in transit, at full travel, in humid air
""")
_MEASURES = _words("diameter, width, depth, flatness, runout, thickness, length, position")
_VERBS = _words("Carry, Transmit, Locate, Retain, Seal, Guide, Support, Damp, Isolate, Limit")
_OPERATIONS = _words("Turn, Mill, Drill, Grind, Press, Weld, Wash, Coat, Harden, Assemble, Crimp, Hone")
_PREVENTIONS = _words("Design standard, Tolerance stack, Stress analysis, Material specification, Set-up sheet")
_DETECTIONS = _words("Endurance test, Leak test, Air gauge, Vibration test, Torque audit, Camera check")


class Fault(NamedTuple):
    """A failure, independent of its wording."""

    part: str
    feature: str
    synonyms: tuple[str, ...]
    condition: str

    @property
    def text(self) -> str:
        """Return the wording of the team that owns the failure."""
        return f"{self.part} {self.feature} {self.synonyms[0]} {self.condition}".strip()


class TextGenerator:
    """Generates the texts of worksheets. The same seed gives the same texts."""

    def __init__(self, seed: str) -> None:
        self.random = Random(seed)
        self._used: set[object] = set()

    def part(self) -> str:
        """Return a part name that has not been returned before."""
        while (name := f"{self.random.choice(_QUALIFIERS)} {self.random.choice(_PARTS)}") in self._used:
            pass
        self._used.add(name)
        return name.capitalize()

    def fault(self, part: str = "") -> Fault:
        """Return a failure that has not been returned before."""
        pick = self.random.choice
        while True:
            name = part or f"{pick(_QUALIFIERS)} {pick(_PARTS)}".capitalize()
            fault = Fault(
                name, pick(_FEATURES), pick(_SYNONYM_PAIRS), pick(_CONDITIONS) if self.random.random() < 0.4 else ""
            )
            if fault[:3] not in self._used:
                self._used.add(fault[:3])
                return fault

    def reworded(self, fault: Fault) -> str:
        """Return another team's wording: usually the same, or else in capitals, with a synonym or reordered."""
        chance = self.random.random()
        if chance < 0.65:
            return fault.text
        if chance < 0.8:
            return f"{fault.text.upper()}."
        if chance < 0.9:
            return f"{fault.part} {fault.feature} {fault.synonyms[1]} {fault.condition}".strip()
        return f"{fault.feature.capitalize()} of {fault.part.lower()} {self.random.choice(fault.synonyms)}"

    def characteristic(self, fault: Fault) -> tuple[str, str]:
        """Return the dimension that a failure concerns, and its specification."""
        name = f"{fault.part} {fault.feature} {self.random.choice(_MEASURES)}"
        return name, f"{self.random.randint(20, 900) / 10} ± 0.0{self.random.randint(1, 9)} mm"

    def function(self) -> str:
        return f"{self.random.choice(_VERBS)} the {self.random.choice(_QUALIFIERS)} {self.random.choice(_PARTS)}"

    def operation(self, part: str) -> str:
        return f"{self.random.choice(_OPERATIONS)} {part.lower()}"

    def prevention(self) -> str:
        return f"{self.random.choice(_PREVENTIONS)} DS-{self.random.randint(1, 30)}"

    def detection(self) -> str:
        return f"{self.random.choice(_DETECTIONS)} T-{self.random.randint(1, 30)}"

    def action(self, fault: Fault) -> str:
        return f"Review the {fault.feature} of the {fault.part.lower()}"
