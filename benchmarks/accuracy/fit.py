"""``python -m benchmarks.accuracy.fit``: fit the link weights on the products that are not held out, and save them."""

import json
import random
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import NamedTuple, TypeVar
from unittest import mock

import networkx as nx
import numpy as np

import fmeagraph
from benchmarks.accuracy.comparisons import DOCUMENT_MAP, DOCUMENT_PAIR, FAILURE_CHAINS, FAILURE_PAIR
from benchmarks.accuracy.keys import FMEA_KINDS, Product, fitting_names
from benchmarks.accuracy.regression import fit
from fmeagraph.datafiles import data_path
from fmeagraph.linking.documents.scoring import DocumentScoring
from fmeagraph.linking.failures import DocumentFailures
from fmeagraph.linking.linker import Linker
from fmeagraph.linking.scope import Scope, UpperDocument
from fmeagraph.linking.scoring.link_scores import LinkScoring
from fmeagraph.linking.scoring.weights import Model, Weights
from fmeagraph.linking.updates import create_linker
from fmeagraph.settings import senses_of
from fmeagraph.store import Store, open_store
from fmeagraph.structure.updates import relations_between

T = TypeVar("T")

# Each product is also used with only a share of its rows. This gives short sheets, and failures with no true match.
_SHARES = (1, 0.65, 0.3)
_MISRATED = 0.3  # Share of short sheets' failures that get a random severity: underrated ones must still be linked.
_ISOLATED_PAIRS = 300
_CHAIN_PASSES = 2
_UPPER_LINKS_FOUND = 0.8  # In real use, about this share of the links among upper documents is found.
_SHRINKAGE = {"failures": 2.0, "documents": 0.5}
_HEADING = """\
# The weights of the link scorer, in natural log-odds. Do not edit: `make fit` writes this file.
# docs/linking.md explains the comparisons.
#
# Each [[failures]] or [[documents]] table is one pass. A pair's score is the prior plus one weight per comparison.
# A comparison has either named levels, or weights `at` some values with linear interpolation between them.
"""


class Examples(NamedTuple):
    """Scored pairs, and whether each pair is right according to the answer key."""

    scoring: LinkScoring | DocumentScoring
    truth: np.ndarray


def _in_repository(products: Sequence[Product], weights: Weights, work: Callable[[Store, Linker], T]) -> T:
    """Import some products and call ``work``. Skip linking, since the saved weights may be for other comparisons."""
    with tempfile.TemporaryDirectory() as folder:
        for product in products:
            product.write(Path(folder, "files", product.name))
        with mock.patch("fmeagraph.workflows.rebuild.relink"), fmeagraph.open(Path(folder, "fit.db")) as repo:
            repo.import_files(Path(folder, "files"))
        with closing(open_store(str(Path(folder, "fit.db")))) as store:
            return store.write(lambda: work(store, create_linker(store, senses_of(store), "", weights)))


def _marked_names(product: Product, fmeas: Mapping[str, DocumentFailures]) -> dict[str, frozenset[str]]:
    """Return each failure's names in the answer key, by failure id."""
    return {
        failure.id: frozenset().union(
            *(product.names_of(file, *at, words) for at in zip(failure.rows, failure.roles, strict=True))
        )
        for file, own in fmeas.items()
        for failure, words in zip(own.failures, own.words, strict=True)
    }


def _true_uppers(
    product: Product, store: Store, file: str, fmeas: Mapping[str, DocumentFailures]
) -> list[UpperDocument]:
    """Return the FMEAs that are above one in the answer key, or that the structure relates to it."""
    uppers = []
    for other, upper in fmeas.items():
        relations = relations_between(store, fmeas[file].document.id, upper.document.id)
        if relations or product.is_under(file, other):
            uppers.append(UpperDocument(upper, 1, relations, related_places_only=not product.is_under(file, other)))
    return uppers


def _true_links(scoring: LinkScoring, ends: Sequence[tuple[str, str]], truth: np.ndarray) -> list[tuple[str, str]]:
    """Return one right link for each lower failure that has any: the one with the preferred roles."""
    scope, pairs = scoring.scope, scoring.pairs
    upward = (
        at for at in np.flatnonzero(truth) if not scope.uppers[scope.document_of[pairs.upper[at]]].related_places_only
    )
    return list({ends[at][0]: ends[at] for at in sorted(upward, key=lambda at: -pairs.roles[at])}.values())


def _failure_examples(product: Product, store: Store, linker: Linker) -> Iterator[Examples]:
    """Yield each FMEA's candidates in its true upper documents, from the top down."""
    fmeas = {
        d.file: linker.failures_of(d.id) for d in linker.documents.values() if product.sheets[d.file].kind in FMEA_KINDS
    }
    names = _marked_names(product, fmeas)
    rng, links = random.Random(product.name), []
    if product.share < 1:
        for own in fmeas.values():
            own.severities[:] = [rng.randint(2, 10) if rng.random() < _MISRATED else each for each in own.severities]
    for file in reversed(list(nx.topological_sort(product.map))):
        if file in fmeas and (uppers := _true_uppers(product, store, file, fmeas)):
            scope = Scope(fmeas[file], uppers, links)
            scoring = LinkScoring(scope, {})
            ends = [
                (scope.lower.failures[a].id, scope.failures[b].id)
                for a, b in zip(scoring.pairs.lower, scoring.pairs.upper, strict=True)
            ]
            truth = np.array([not names[a].isdisjoint(names[b]) for a, b in ends], bool)
            links += [each for each in _true_links(scoring, ends, truth) if rng.random() < _UPPER_LINKS_FOUND]
            yield Examples(scoring, truth)


def _document_examples(products: Sequence[Product], linker: Linker) -> Iterator[Examples]:
    """Yield the scores of each FMEA against its most similar ones, without using the structure.

    There is one set for the whole repository, for each half of it, for each product, and for some isolated pairs.
    """
    evidence = linker.evidence([(lower, upper) for lower, uppers in linker.nearest().items() for upper in uppers])
    by_name = {product.name: product for product in products}
    owner = {id_: by_name[Path(each.source).parent.name] for id_, each in linker.documents.items()}
    groups = (products, products[::2], products[1::2], *([each] for each in products))
    parts = [{id_ for id_, product in owner.items() if product in group} for group in groups]
    for part in (*parts, *map(set, random.Random(1).sample(sorted(evidence), _ISOLATED_PAIRS))):
        own = {pair: each for pair, each in evidence.items() if part.issuperset(pair)}
        scoring = DocumentScoring({id_: linker.documents[id_] for id_ in part}, own, {}, {})
        truth = [
            owner[a] is owner[b] and owner[a].is_under(linker.documents[a].file, linker.documents[b].file)
            for a, b in scoring.pairs
        ]
        yield Examples(scoring, np.array(truth, bool))


def _fit_pass(examples: Sequence[Examples], levels: dict, shrinkage: float) -> Model:
    truth = np.concatenate([each.truth for each in examples])
    model = fit([each.scoring.comparisons for each in examples], truth, levels, shrinkage)
    for each in examples:
        each.scoring.run_pass(model)
    return model


def fit_failures(products: Sequence[Product]) -> list[Model]:
    """Fit the passes that score failures. Each pass is fitted on the scores of the previous one."""
    examples = [
        each
        for product in products
        for each in _in_repository(
            [product], Weights([], []), lambda *given, p=product: list(_failure_examples(p, *given))
        )
    ]
    models = [_fit_pass(examples, FAILURE_PAIR, _SHRINKAGE["failures"])]
    for _ in range(_CHAIN_PASSES):
        for each in examples:
            each.scoring.compare_chains()
        models.append(_fit_pass(examples, FAILURE_PAIR | FAILURE_CHAINS, _SHRINKAGE["failures"]))
    return models


def fit_documents(repositories: Sequence[Sequence[Product]], failures: list[Model]) -> list[Model]:
    """Fit the two passes that score documents."""
    examples = [
        each
        for group in repositories
        for each in _in_repository(
            group, Weights(failures, []), lambda _, linker, ps=group: list(_document_examples(ps, linker))
        )
    ]
    first = _fit_pass(examples, DOCUMENT_PAIR, _SHRINKAGE["documents"])
    for each in examples:
        each.scoring.compare_with_map()
    return [first, _fit_pass(examples, DOCUMENT_PAIR | DOCUMENT_MAP, _SHRINKAGE["documents"])]


def _as_toml(weights: Weights) -> str:
    lines = [_HEADING.rstrip()]
    for name, models in weights._asdict().items():
        for model in models:
            lines += ["", f"[[{name}]]", f"prior = {model.prior}"]
            for comparison, levels in model.levels.items():
                if "at" in levels:
                    lines.append(f'"{comparison}" = {{ at = {levels["at"]}, weights = {levels["weights"]} }}')
                else:
                    lines += [f'"{comparison}".{json.dumps(level)} = {weight}' for level, weight in levels.items()]
    return "\n".join(lines) + "\n"


def main() -> None:
    groups = [[Product(name, share) for name in fitting_names()] for share in _SHARES]
    products = [product for group in groups for product in group]
    failures = fit_failures(products)
    documents = fit_documents([groups[0], groups[-1]], failures)
    path = data_path("ontology", "link_weights.toml")
    path.write_text(_as_toml(Weights(failures, documents)), encoding="utf-8")
    print(f"Wrote {path}")


if __name__ == "__main__":
    main()
