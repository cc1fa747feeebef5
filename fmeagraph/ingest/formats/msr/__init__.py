"""Reads MSR FMEA XML, the exchange format of commercial FMEA tools.

``tree`` parses the XML, ``net`` resolves its references into objects, and ``rows`` converts those to records.
"""

from fmeagraph.ingest.formats.msr.net import Net
from fmeagraph.ingest.formats.msr.rows import reading_of
from fmeagraph.ingest.formats.msr.tree import Tree, is_msr
from fmeagraph.ingest.options import Options
from fmeagraph.ingest.read_result import Reading
from fmeagraph.ingest.sheets import Unreadable
from fmeagraph.model.registry import FMEA, Kind

__all__ = ["is_msr", "read_msr"]


def read_msr(data: bytes, options: Options) -> Reading:
    """Read the whole file as one FMEA, because its failure net may connect several structures."""
    if options.kind and options.kind.form is not FMEA:
        raise Unreadable(f"it is an MSR FMEA, and cannot be read as a {options.kind.label}")
    tree = Tree(data, options.encoding)
    reading = reading_of(Net(tree), options.kind or Kind.DESIGN)
    if not options.kind:
        reading.notes.append("Read as a DFMEA, the default for MSR XML. If not: --kind process, or --kind machinery")
    if unread := tree.unread():
        reading.warnings.append(f"these XML elements were not understood, and were not imported: {', '.join(unread)}.")
    return reading
