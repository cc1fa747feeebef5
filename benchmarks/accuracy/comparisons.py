"""The comparisons that the weights are fitted for, and the levels of each."""

from benchmarks.accuracy.regression import ANY, FALLS, RISES, Levels

_COSINE = (0, 0.15, 0.3, 0.55, 1)
_SHARE = (0, 0.2, 0.5, 1)
_SCORE = (0, 0.1, 0.5, 1)
_LEAD = (-5, -2, 0, 2, 5)
_YES_OR_NO = (0, 1)

FAILURE_PAIR = {
    "roles": Levels(),
    "structure": Levels(),
    "severity": Levels(),
    "direction": Levels(),
    "one lands in the plant": Levels(_YES_OR_NO, FALLS),
    "stays in the plant": Levels(_YES_OR_NO, FALLS),
    "meaning": Levels(_COSINE, RISES),
    "words": Levels(_COSINE, RISES),
    "centred": Levels(_COSINE, RISES),
    "letters": Levels(_COSINE, RISES),
    "lower terms found": Levels(_SHARE, RISES),
    "upper terms found": Levels(_SHARE, RISES),
    "lower things found": Levels(_SHARE, RISES),
    "upper things found": Levels(_SHARE, RISES),
    "ways of failing best": Levels((0, 0.4, 0.8), RISES),
    "rarest shared term": Levels((0, 0.3, 0.8), ANY),
    "shared terms": Levels((0, 0.4, 1.2, 3), RISES),
    "row": Levels((0, 0.25, 0.4, 0.6, 0.9), RISES),
    "meaning of the effects": Levels((0, 0.3, 1), RISES),
    "meaning of the causes": Levels((0, 0.3, 1), RISES),
    "lower causes and upper words": Levels((0, 0.3, 1), FALLS),
    "lower effects and upper words": Levels((0, 0.3, 1), FALLS),
    "lower words and upper effects": Levels((0, 0.3, 1), FALLS),
    "lower words and upper causes": Levels((0, 0.3, 1), FALLS),
    "lower item and upper words": Levels((0, 0.3, 1), RISES),
    "lower document and upper words": Levels((-0.03, 0, 0.08), RISES),
    "items": Levels((0, 0.3, 1), RISES),
}

FAILURE_CHAINS = {
    "same effect": Levels(_SCORE, RISES),
    "same effect thin": Levels(_SCORE, RISES),
    "same cause": Levels(_SCORE, RISES),
    "same effect further up": Levels(_SCORE, RISES),
    "same cause further down": Levels(_SCORE, RISES),
    "other effect": Levels(_SCORE, FALLS),
    "other cause": Levels(_SCORE, FALLS),
    "fellow effect precedes": Levels(_SCORE, RISES),
    "linked wording": Levels(_SCORE, RISES),
    "lead in the document": Levels(_LEAD, RISES),
    "lead in all documents": Levels((-6, -3, -1, 0), RISES),
    "rival in the document": Levels(_SCORE, FALLS),
    "lead for a cause": Levels(_LEAD, RISES),
    "lead for another": Levels(_LEAD, RISES),
    "rival for a cause": Levels(_SCORE, FALLS),
    "same places": Levels(_SHARE, RISES),
    "upper place is linked": Levels((0, 0.1, 0.3, 0.7), RISES),
    "same documents and roles": Levels((0, 0.1, 0.3, 0.6, 0.9), RISES),
}

DOCUMENT_PAIR = {
    "kinds": Levels(),
    "modes": Levels((0, 0.05, 0.15, 0.4), RISES),
    "effects": Levels((0, 0.05, 0.15, 0.4), RISES),
    "others": Levels((0, 0.1, 0.3), RISES),
    "whole chains": Levels((0, 0.05, 0.15, 0.3), RISES),
    "chains": Levels((0, 1, 3, 6), RISES),
    "things": Levels((0, 0.1, 0.2, 0.4), RISES),
    "subject": Levels((0.2, 0.5, 0.9), RISES),
    "assembly": Levels((0.2, 0.5, 0.9), RISES),
    "shared code": Levels(_YES_OR_NO, RISES),
    "share of the strongest": Levels((0.1, 0.4, 0.7, 1), RISES),
    "stronger the other way": Levels((-0.3, -0.1, 0, 0.1, 0.3), FALLS),
}

DOCUMENT_MAP = {
    "through another": Levels(_SCORE, RISES),
    "both under another": Levels(_SCORE, ANY),
    "placed the other way": Levels(_SCORE, FALLS),
}
