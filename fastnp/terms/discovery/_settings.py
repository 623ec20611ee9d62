"""The options of word discovery, checked. `HIOModel.train` documents them."""

import math
from dataclasses import dataclass
from numbers import Real

from fastnp._base.threads import thread_count
from fastnp.terms._arguments import at_least, one_of

MODES = ("improved", "paper")
RANKINGS = ("learned", "paper")


@dataclass(frozen=True, kw_only=True)
class Settings:
    mode: str
    min_count: int
    inner: int
    outer: int
    max_length: int
    min_mi: float
    min_entropy: float
    density: tuple[float, float]
    ranking: str
    combine: bool
    split: bool
    validate: bool
    threads: int | None

    def __post_init__(self) -> None:
        for name, least in [("min_count", 1), ("inner", 1), ("outer", 1), ("max_length", 2)]:
            object.__setattr__(self, name, at_least(name, getattr(self, name), least))
        one_of("mode", self.mode, MODES)
        one_of("ranking", self.ranking, RANKINGS)
        thread_count(self.threads)
        check_thresholds(self.min_mi, self.min_entropy, self.density)

    @property
    def as_written(self) -> bool:
        """Whether to run the paper's procedure with nothing added."""
        return self.mode == "paper"


def check_thresholds(min_mi: float, min_entropy: float, density: tuple[float, float]) -> None:
    if not isinstance(density, tuple | list) or len(density) != 2:
        raise TypeError("density must be a pair of numbers (low, high)")
    low, high = density
    for name, value in [("min_mi", min_mi), ("min_entropy", min_entropy), ("density", low), ("density", high)]:
        _check_number(name, value)
    if low > high:
        raise ValueError(f"density must be (low, high), not {density}")


def _check_number(name: str, value: object) -> None:
    if not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, not {type(value).__name__}")
    if math.isnan(value):
        raise ValueError(f"{name} must be a number, not nan")
