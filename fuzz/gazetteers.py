"""The gazetteers that the container target starts from, and what must hold of any that loads."""

import pickle

from fastnp.automaton.gazetteer import IGNORABLE, Gazetteer
from fuzz.inputs import TEXTS


def seeds():
    words = [word for text in TEXTS[:3] for word in [*text.split()[:8], text[:2]] if word.isalpha()]
    values = [None, "place", 7, (0.5, [True]), {"code": None}]
    entries = [(word, values[i % len(values)], i % 3) for i, word in enumerate([*words, "Cities Service", *words])]
    for ignore in IGNORABLE[:3], IGNORABLE:
        yield Gazetteer(entries, ignore=ignore, whole_words=ignore != IGNORABLE).tobytes()


def check(gazetteer):
    names = gazetteer.complete("", top=50)
    texts = [*TEXTS, " ".join(names)]
    for text, matches in zip(texts, gazetteer.batch(texts, threads=1), strict=True):
        assert repr(matches) == repr(gazetteer.find(text))
        assert all(match.text == text[match.start : match.end] != "" for match in matches)
        assert gazetteer.replace(text) == text or matches
    for name in names[:5]:
        assert len(gazetteer.complete(name[:1], top=3)) <= 3
        assert all(distance <= 2 for _, distance in gazetteer.suggest(name[:30]))
    assert pickle.loads(pickle.dumps(gazetteer)).complete("", top=50) == names
