from typing_extensions import disjoint_base

@disjoint_base
class Chunking: ...

@disjoint_base
class Reader:
    skipped_sentences: int
    skipped_characters: int
