"""`Tagged`: the tokens of many texts and the phrases over them, as arrays, from one run of the engine."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fastnp._base._texts import Texts
from fastnp.engine._engine import Engine
from fastnp.engine._rows import PLACES, TAGGING
from fastnp.engine.batches import run_batch
from fastnp.engine.pipeline import PipelineModel
from fastnp.engine.spans import offsets_of


class Tagged(NamedTuple):
    """Text i has rows `indptr[i]:indptr[i + 1]`."""

    texts: Texts
    start: NDArray[np.int64]
    end: NDArray[np.int64]
    indptr: NDArray[np.int64]
    roles: NDArray[np.uint32]  # masks of lang.roles.Role
    is_spaced: NDArray[np.bool_]  # whether the token's language has spaces
    begins_sentence: NDArray[np.bool_]
    in_phrase: NDArray[np.bool_]
    ends_phrase: NDArray[np.bool_]


def tag_texts(
    engine: Engine, pipelines: Mapping[str, PipelineModel], texts: Texts, threads: int | None, *, phrases: bool
) -> Tagged:
    """`pipelines` are the engine's. Without `phrases`, no token is in one."""
    rows = run_batch(engine, texts, "tokens and phrases" if phrases else "tokens", threads)
    taggings = np.frombuffer(rows.column("taggings"), TAGGING)
    profiles = [(pipeline._profile, tag) for pipeline in pipelines.values() for tag in pipeline._tags]
    return Tagged(
        texts,
        *offsets_of(rows),
        roles=np.array([profile.roles.get(tag, 0) for profile, tag in profiles], np.uint32)[taggings["tag"]],
        is_spaced=np.array([profile.spaced for profile, _ in profiles])[taggings["tag"]],
        begins_sentence=taggings["begins_sentence"],
        in_phrase=taggings["place"] != PLACES["outside"],
        ends_phrase=taggings["place"] == PLACES["last"],
    )
