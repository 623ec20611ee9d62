"""Finds the contexts in which a tagger all but always gives one tag, so that it need not be run there."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fastnp._base.container import pack
from fastnp.engine._tagger import Tagger
from fastnp.linear._weights import Templates
from fastnp.train._study import Study
from fastnp.train.lexicon import Integers

_LABEL_BITS = 8  # engine/_precedents.pxi explains an entry


class Contexts(NamedTuple):
    """Which contexts become precedents."""

    templates: tuple[str, ...]  # each is tried on the words that those before it have left
    bits: int  # that number the slots of one template
    sure_from: int  # sightings
    share: float  # of them that one tag must have


def precedents(study: Study, tagger: Tagger, contexts: Contexts) -> bytes:
    """Return the precedents that `tagger`, review and all, sets on the study's texts."""
    owners, indptr = study.layout()
    sentences, lexicon = range(len(owners)), tagger.lexicon
    labels, doubtful = np.zeros(indptr[-1], np.uint8), np.empty(indptr[-1], np.uint8)
    keys = np.empty((len(labels), len(contexts.templates)), np.uint32)
    study.tag(sentences, tagger, labels)
    study.write_keys(sentences, lexicon, labels, None, Templates(contexts.templates, lexicon.columns), keys, doubtful)
    left, tables = np.flatnonzero(doubtful), []
    for column in keys.T:
        sure, tags = _sure_contexts(column[left], labels[left], contexts)
        slots, first = np.unique(sure >> 32 - contexts.bits, return_index=True)
        tables.append(np.zeros(1 << contexts.bits, np.uint32))
        tables[-1][slots] = (sure << _LABEL_BITS | tags + 1)[first].astype(np.uint32)
        left = left[~np.isin(column[left], sure[first])]
    return pack("precedents", {"templates": contexts.templates}, {"entries": np.array(tables)})


def _sure_contexts(
    keys: NDArray[np.uint32], labels: NDArray[np.uint8], contexts: Contexts
) -> tuple[Integers, Integers]:
    """Return their keys and their labels, the commonest first."""
    pairs, counts = np.unique(keys.astype(np.int64) << _LABEL_BITS | labels, return_counts=True)
    pair_keys, pair_labels = np.divmod(pairs, 1 << _LABEL_BITS)
    owners = np.unique(pair_keys, return_inverse=True)[1]
    totals = np.bincount(owners, counts)[owners]
    sure = np.flatnonzero((totals >= contexts.sure_from) & (counts >= contexts.share * totals))
    sure = sure[np.argsort(-counts[sure], kind="stable")]
    return pair_keys[sure], pair_labels[sure]
