from collections.abc import Sequence
from typing import final

from typing_extensions import Self

from fastnp.lang.profile import HEADS as HEADS
from fastnp.lang.profile import TERMS as TERMS
from fastnp.lang.profile import Profile

@final
class CompiledProfile:
    def __new__(cls, profile: Profile, tags: Sequence[str]) -> Self: ...
