"""Rebuilds the list of English words that are seldom names: `python -m fastnp.train.recipe.common_words`.

After "D." or "Inc.", one of these with a capital begins a sentence. The list goes into both bundled models.
"""

import gzip
from collections import Counter

import numpy as np

from fastnp._base._characters import word_key
from fastnp._base.atomic import atomic_write
from fastnp.corpus.locations import corpus_path
from fastnp.lang.en.words import COMMON_WORDS_PATH
from fastnp.lang.roles import PENN, Role

_LEAST_USES = 3  # in small letters
_MOST_AS_NAME = 0.25  # of those uses


def main() -> None:
    small, as_name, name_tags = Counter[str](), Counter[str](), PENN[Role.NAME].split()
    for path in sorted(corpus_path("en/parsed").glob("*.conllu.gz")):
        with gzip.open(path, "rt", encoding="utf-8") as lines:
            rows = (line.split("\t", 5) for line in lines if line[0].isdigit())
            for (word, tag), count in Counter((row[1], row[4]) for row in rows).items():
                (as_name if tag in name_tags else small)[word.lower()] += count * (tag in name_tags or word.islower())
    words = (word for word, uses in small.items() if uses >= _LEAST_USES and as_name[word] <= _MOST_AS_NAME * uses)
    with atomic_write(COMMON_WORDS_PATH) as file:
        file.write(np.unique([word_key(word) for word in words if word.isalpha()]).astype("<u4").tobytes())


if __name__ == "__main__":
    main()
