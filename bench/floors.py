"""The least accuracy allowed, in percent. Each floor stands about a point under the measured figure.

After a model or a method changes, `make bench SUITES=accuracy` prints the figures, and marks the floors left behind.
"""

# The bundled models on raw text, by the names of accuracy.MEASURES.
BUNDLED = {
    "English base, CoNLL-2000 test": 92.5,
    "the same in lower case": 91.9,
    "the same in upper case": 91.9,
    "English base, MASC": 91.2,
    "English maximal, MASC": 82.0,
    "Chinese base, GSD dev": 88.1,
    "the same in Traditional": 88.1,
    "Chinese maximal, GSD dev": 82.7,
    "the same in Traditional, maximal": 82.5,
    "Chinese words, GCDT": 91.8,
    "Chinese words, People's Daily": 88.9,
}

# The share of plain inputs that come out wholly right, by the names of accuracy.PLAIN. One input is about a point.
PLAIN = {
    "English, everyday.tsv": 94,
    "Chinese, everyday.tsv": 95,
    "English, the project's sentences": 94,
    "Chinese, the project's sentences": 88,
    "English, unseen sentences": 94,
    "Chinese, unseen sentences": 93,
    "faults.jsonl": 95,
}

# The bundled models on the project's forty sentences, where one phrase is worth about a point.
BUNDLED_ON_SAMPLE = {
    ("en", "base"): 98.5,
    ("en", "maximal"): 87.3,
    ("zh", "base"): 96.6,
    ("zh", "maximal"): 97.2,
    ("zh", "words"): 97.6,
}

# The bundled models of the papers' methods on raw text, by method and language.
METHODS = {
    ("patterns", "en"): 88.2,
    ("patterns", "zh"): 82.5,
    ("glr", "en"): 88.9,
    ("glr", "zh"): 85.0,
    ("boundary", "en"): 80.2,
    ("boundary", "zh"): 78.0,
    ("structure", "en"): 80.9,
    ("structure", "zh"): 83.0,
}

# By task, method and mode.
CHUNKERS = {
    ("CoNLL-2000", "Perceptron", ""): 94.3,  # the published figure to beat
    ("CoNLL-2000", "Pattern", "paper"): 88.4,
    ("CoNLL-2000", "Pattern", "cyclic"): 89.1,
    ("CoNLL-2000", "Pattern", "scored"): 92.7,
    ("CoNLL-2000", "GLR", "scored"): 93.1,
    ("GSD base", "GLR", "scored"): 91.6,
    ("GSD base", "GLR", "paper"): 87.1,
    ("GSD base", "GLR", "bigram"): 84.4,
    ("GSD base", "GLR", "no-backtracking"): 86.8,
    ("Sinica", "Boundary", "paper"): 77.9,
    ("Sinica", "Boundary", "scored"): 85.1,
    ("Sinica", "Structure", "paper"): 85.4,  # the paper has 83.8
    ("Sinica", "Structure", "scored"): 88.2,
    ("GSD maximal", "Structure", "scored"): 86.0,
}
STRUCTURE_WITH_GOLD_EDGES = 89  # in mode "paper", on Sinica
GLR_SHORT_PRECISION = 87.4  # the paper's figure, on sentences of up to 15 words
CHUNKERS_ON_SAMPLE = 95  # the sample's grammar leaves no doubt where a phrase is

# Pipelines trained on UD treebanks, from raw text.
TREEBANKS = {"pt_bosque": 94.0, "ru_taiga": 85.5, "ja_gsd": 93.8}

# F1 of `TermCounter.top()`. Its weights were fitted to the first two.
GLOSSARY = {"acter-corp": 36, "acter-wind": 43, "acl-rd-tec": 48.5}

DISCOVERY = 81

# The keyphrases of a text that its index keys hold, and those that give their own key as a query.
INDEX_RECALL = {"inspec-dev": 94, "csl-dev": 84.5}
QUERY_RECALL = {"inspec-dev": 99, "csl-dev": 99}

# F1 at 10, with and without a collection.
KEYPHRASES = {
    "Inspec dev": 37.5,
    "SemEval-2017": 36,
    "SemEval-2010": 25.5,
    "KDD": 14.5,
    "KPCrowd": 12.5,
    "CSL test": 25.5,
}
