"""The fuzzing targets accept their own seeds, so that they keep up with the code that they exercise."""

import random
from importlib import import_module

import pytest

import fastnp
from fastnp._base.container import Container
from fastnp.loading import _CLASSES
from fuzz import TARGETS
from fuzz.targets import container


@pytest.mark.parametrize("name", TARGETS)
def test_each_seed_passes(name):
    target = import_module(f"fuzz.targets.{name}")
    seeds = list(target.seeds())
    assert seeds
    for seed in seeds:
        target.check(seed)


def test_the_container_target_starts_from_good_files_of_every_kind(tmp_path):
    kinds = set()
    for i, seed in enumerate(container.seeds()):
        (tmp_path / str(i)).write_bytes(seed)
        kinds.add(fastnp.load(tmp_path / str(i))._kind)
    assert kinds == set(_CLASSES)


def test_damaged_containers_are_refused_or_work():
    rng, verified = random.Random(0), 0
    for seed in container.seeds():
        for _ in range(20):
            data = container.mutate(seed, rng, lambda old, most: old[:-1] + rng.randbytes(1))
            container.check(data)
            try:
                verified += Container.frombytes(data).data != seed
            except fastnp.FormatError:
                continue
    assert verified > 200  # so the checks behind the checksum were reached
