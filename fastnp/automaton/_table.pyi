from typing import final

from typing_extensions import disjoint_base

@final
class Table: ...

@disjoint_base
class Source: ...
