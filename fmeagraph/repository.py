"""Defines ``Repository``, the public API that programs, the command and the web app all use.

Its methods are in api/, by topic.
"""

from fmeagraph.api.documents import Documents
from fmeagraph.api.graph import GraphAccess
from fmeagraph.api.links import Links
from fmeagraph.api.questions import Questions
from fmeagraph.api.reuse import Reuse
from fmeagraph.api.revisions import Revisions
from fmeagraph.api.risk import RiskAnalysis
from fmeagraph.api.transfers import Transfers
from fmeagraph.api.users import Users

__all__ = ["Repository"]


class Repository(GraphAccess, Documents, Links, Questions, Reuse, RiskAnalysis, Revisions, Users, Transfers):
    """A set of FMEAs and related documents, joined into one graph. Get one from ``fmeagraph.open``.

    To name a failure, item or document, give its id or some words from its name. A document's number or file name, and
    an item's part number, work too. Words that match several things raise ``Ambiguous``, and words that match nothing
    raise ``NotFound``. All errors are subclasses of ``FmeaGraphError``.

    Example:
        The example of each method starts from the demo, an invented brake system that comes with fmeagraph. Run these
        lines in an empty folder to get the same ``repo``. Some examples change it, so use a new folder for each.

        >>> import fmeagraph
        >>> from fmeagraph.demo import WORKSHEETS
        >>> repo = fmeagraph.open("demo.db", user="design lead")
        >>> imported = repo.import_files(WORKSHEETS)
        >>> len(repo.documents())
        19

        Close it when you have finished:

        >>> repo.close()
    """
