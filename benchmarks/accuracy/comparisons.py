"""List the comparisons that get fitted weights, and the levels of each. The names are keys in link_weights.toml."""

from benchmarks.accuracy.regression import ANY, FALLS, RISES, Levels

_COSINE = (0, 0.15, 0.3, 0.55, 1)
_CONTEXT = (0, 0.3, 1)
_SHARE = (0, 0.2, 0.5, 1)
_SCORE = (0, 0.1, 0.5, 1)
_LEAD = (-5, -2, 0, 2, 5)
_MATCHED = (0, 0.03, 0.1, 0.3)
_OF_THE_STRONGEST = (0.1, 0.4, 0.7, 1)
_YES_OR_NO = (0, 1)

FAILURE_PAIR = {
    "roles": Levels(),
    "structure": Levels(),
    "levels skipped": Levels(),
    "severity": Levels(),
    "one lands in the plant": Levels(_YES_OR_NO, FALLS),
    "stays in the plant": Levels(_YES_OR_NO, FALLS),
    "terms of an effect": Levels((1, 2, 3, 5), RISES),
    "items with the wording": Levels((1, 2, 5), FALLS),
    "meaning": Levels(_COSINE, RISES),
    "meaning beyond the usual": Levels(_COSINE, RISES),
    "meaning of the unshared terms": Levels((-0.05, 0.05, 0.15, 0.3, 0.55, 1), RISES),
    "general meaning": Levels(_COSINE, RISES),
    "letters": Levels(_COSINE, RISES),
    "shared terms": Levels((0, 0.5, 1.2, 3), RISES),
    "upper terms on the lower row": Levels(_SHARE, RISES),
    "meaning of the rows": Levels((0, 0.25, 0.4, 0.6, 0.9), RISES),
    "meaning of the effects": Levels(_CONTEXT, RISES),
    "meaning of the causes": Levels(_CONTEXT, RISES),
    "upper is like a lower cause": Levels(_CONTEXT, FALLS),
    "upper is like a lower effect": Levels(_CONTEXT, FALLS),
    "lower is like an upper cause": Levels(_CONTEXT, FALLS),
    "lower is like an upper effect": Levels(_CONTEXT, FALLS),
}

FAILURE_CHAINS = {
    "same effect": Levels(_SCORE, RISES),
    "same effect further up": Levels(_SCORE, RISES),
    "other effect": Levels(_SCORE, FALLS),
    "same cause": Levels(_SCORE, RISES),
    "same cause further down": Levels(_SCORE, RISES),
    "linked wording": Levels(_SCORE, RISES),
    "fellow effect is the same": Levels(_SCORE, FALLS),
    "own mode is the same": Levels(_SCORE, FALLS),
    "rival in the document": Levels(_SCORE, FALLS),
    "lead in the document": Levels(_LEAD, RISES),
    "lead in all documents": Levels((-6, -3, -1, 0), RISES),
    "rival for a cause": Levels(_SCORE, FALLS),
    "lead for a cause": Levels(_LEAD, RISES),
    "lead for another role": Levels(_LEAD, RISES),
    "others linked to the upper item": Levels((0, 0.1, 0.3, 0.7), RISES),
    "others linked to the document": Levels((0, 0.1, 0.3, 0.6, 0.9), RISES),
}

DOCUMENT_PAIR = {
    "kinds": Levels(),
    "modes": Levels(_MATCHED, RISES),
    "effects": Levels(_MATCHED, RISES),
    "skipping": Levels(_MATCHED, RISES),
    "ends": Levels(_MATCHED, ANY),
    "alike": Levels(_MATCHED, ANY),
    "both are systems": Levels(_YES_OR_NO, FALLS),
    "lower is a system": Levels(_YES_OR_NO, FALLS),
    "whole chains": Levels(_MATCHED, RISES),
    "chains": Levels((0, 1, 3, 8), RISES),
    "equal": Levels((0, 1, 2, 4), RISES),
    "things": Levels((0.1, 0.2, 0.3, 0.45), RISES),
    "subject": Levels((0.2, 0.5, 0.9), RISES),
    "assembly": Levels((0.2, 0.5, 0.9), RISES),
    "shared code": Levels(_YES_OR_NO, RISES),
    "share of the lower's strongest": Levels(_OF_THE_STRONGEST, RISES),
    "share of the upper's strongest": Levels(_OF_THE_STRONGEST, RISES),
    "share of the strongest below": Levels(_OF_THE_STRONGEST, RISES),
    "stronger the other way": Levels((-0.3, -0.1, 0, 0.1, 0.3), FALLS),
}

DOCUMENT_MAP = {
    "place": Levels(),
    "through another": Levels(_SCORE, RISES),
    "lead over another product": Levels((0, 1, 3, 6), RISES),
    "placed the other way": Levels(_SCORE, FALLS),
}
