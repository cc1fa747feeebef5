"""Compare a repository's results with one product's answer key, using only the public API."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from benchmarks.accuracy.keys import FMEA_KINDS, Entry, Product, normalise
from fmeagraph import FailureLink, Ref, Repository

Counts = Counter[str]

_TOP_CANDIDATES = 3
BANDS = (0.5, 0.7, 0.9)
"""The score boundaries for checking calibration: of the suggestions that score about 0.8, about 80% should be right."""


class Measurement:
    """Measures one product in a repository, which may contain other products too."""

    def __init__(self, repo: Repository, product: Product, documents: dict[str, str]) -> None:
        """Index the product's rows. ``documents`` has its file names by document id."""
        self._repo, self._product, self._files = repo, product, documents
        self._ids: dict[tuple[str, int, str], list[tuple[str, str]]] = {}
        fmeas = (id_ for id_, file in documents.items() if product.sheets[file].kind in FMEA_KINDS)
        for row in (each for id_ in fmeas for each in repo.rows(id_)):
            self._ids[row.file, row.row, "mode"] = [(row.mode or "", row.ids.mode or "")]
            self._ids[row.file, row.row, "effect"] = list(zip(row.effects, row.ids.effects, strict=True))

    def _id(self, entry: Entry) -> str:
        containing = [
            each for each in self._ids[entry.file, entry.row, entry.role] if normalise(entry.text) in normalise(each[0])
        ]
        return min(containing, key=lambda each: len(each[0]), default=("", ""))[1]

    def _names(self, ref: Ref) -> frozenset[str]:
        ours = ref.document in self._files
        return self._product.names_of(ref.file, ref.row, ref.role, ref.text) if ours else frozenset()

    def is_true(self, link: FailureLink) -> bool:
        """Check whether the answer key marks a link's two ends as the same failure."""
        return not self._names(link.lower).isdisjoint(self._names(link.upper))

    def links(self, status: str) -> list[FailureLink]:
        """List the links that lead up from the product's documents."""
        found = ((id_, self._repo.links(status=status, document=id_)) for id_ in self._files)
        return [link for id_, links in found for link in links if link.lower.document == id_]

    def _is_made(self, lower: Entry, uppers: Iterable[Entry], links: Iterable[FailureLink]) -> bool:
        wanted, id_ = {(each.file, each.role) for each in uppers}, self._id(lower)
        ours = (link.upper for link in links if link.lower.id == id_ and lower.name in self._names(link.upper))
        return any((each.file, each.role) in wanted for each in ours)

    def linking(self) -> Counts:
        """Count the automatic, suggested and wrong links before any review."""
        linked, suggested, needed = self.links("linked"), self.links("suggested"), self._product.needed_links
        equal = [(low, ups) for low, ups in needed if any(normalise(low.text) == normalise(up.text) for up in ups)]
        counts = Counter(
            {
                "automatic": len(linked),
                "wrong automatic": sum(not self.is_true(each) for each in linked),
                "equal": len(equal),
                "equal linked": sum(self._is_made(*each, linked) for each in equal),
                "needed": len(needed),
                "found": sum(self._is_made(*each, linked + suggested) for each in needed),
                "suggested": len(suggested),
                "suggested right": sum(map(self.is_true, suggested)),
                "to another product": sum(
                    (each.lower.document in self._files) != (each.upper.document in self._files)
                    for each in linked + suggested
                ),
            }
        )
        for link in suggested:
            band = sum(link.score >= each for each in BANDS)
            counts.update({f"band {band}": 1, f"band {band} right": self.is_true(link)})
        return counts

    def candidates(self) -> Counts:
        """Count the needed links that have a right link among the first three candidates."""
        starts = [id_ for lower, _ in self._product.needed_links if (id_ := self._id(lower))]
        offered = (self._repo.link_candidates(id_, limit=_TOP_CANDIDATES) for id_ in starts)
        return Counter({"in top three": sum(any(map(self.is_true, each)) for each in offered)})

    def traces(self, label: str, *, suggested: bool) -> Counts:
        """Count the modes that trace to exactly the right end effects, and those that trace to a wrong one."""
        counts = Counter[str]()
        for mode, wanted in self._product.end_effects.items():
            ends = self._repo.trace(self._id(mode), suggested=suggested).ends
            found = {
                normalise(e.text) for e in ends if self._files.get(e.document, self._product.top) == self._product.top
            }
            counts.update({f"{label} right": bool(wanted) and found == wanted, f"{label} wrong": bool(found - wanted)})
        counts[f"{label} modes"] = sum(map(bool, self._product.end_effects.values()))
        return counts

    def placing(self) -> Counts:
        """Count the FMEAs that the map puts under a right parent, and the map's links that are right."""
        product, files = self._product, self._files
        shown = {(e.link.lower.id, e.link.upper.id) for e in self._repo.document_map().lines if e.link}
        fmeas = {id_ for id_, file in files.items() if product.sheets[file].kind in FMEA_KINDS}
        ours = {(lower, upper) for lower, upper in shown if lower in fmeas}
        right = {(a, b) for a, b in ours if b in files and product.is_under(files[a], files[b])}
        return Counter(
            {
                "lower FMEAs": len(fmeas) - 1,
                "placed": len(dict(right)),
                "map links": len(ours),
                "map links right": len(right),
            }
        )

    def coverage(self) -> Counts:
        """Count the special characteristics with the right status, and the wrong statuses that are shown as certain."""
        answers = {
            (each.file, each.row): answer
            for answer in self._repo.coverage()
            for each in answer.evidence
            if each.source == "design" and each.document in self._files
        }
        counts = Counter[str]()
        for row, (_, status) in self._product.coverage.items():
            answer = answers.get(row)
            wrong = answer is not None and answer.status != status
            counts.update(
                {
                    "characteristics": 1,
                    "lost": answer is None,
                    "status right": answer is not None and not wrong,
                    "right and certain": answer is not None and not wrong and answer.certain,
                    "wrong yet certain": wrong and answer.certain,
                    "falsely covered": wrong and answer.passes,
                }
            )
        return counts

    def review(self) -> Counts:
        """Accept or reject each suggestion according to the answer key, until none is left."""
        answers = 0
        while waiting := self.links("suggested"):
            self._repo.accept_links([each.id for each in waiting if self.is_true(each)])
            self._repo.reject_links([each.id for each in waiting if not self.is_true(each)])
            answers += len(waiting)
        return Counter(
            {"answers": answers, "wrong after review": sum(not self.is_true(e) for e in self.links("linked"))}
        )


def import_products(repo: Repository, products: Iterable[Product], folder: Path) -> list[Measurement]:
    """Import some products into one repository, and prepare to measure each."""
    paths = {}
    for product in products:
        for number, sheet in enumerate(product.sheets.values()):
            # No two files share a folder, since folders would reveal which product a file belongs to.
            (own := folder / product.name / str(number)).mkdir(parents=True)
            sheet.write(own)
            paths[own / sheet.file] = product
    files: dict[Product, dict[str, str]] = {product: {} for product in paths.values()}
    for product, result in zip(paths.values(), repo.import_files(list(paths)), strict=True):
        files[product][result.document] = result.file
    return [Measurement(repo, product, documents) for product, documents in files.items()]
