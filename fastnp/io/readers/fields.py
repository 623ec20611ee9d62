"""Which field of a record is its text, and which its id."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from fastnp.io.readers.records import Settings

# In `plain_name`'s form. "text" wins over the others; between two of those the user must choose.
_TEXT_NAME = re.compile(
    "texts?|contents?|body|(body|full|raw|review)text|document|passage|paragraph|sentence|article|abstract|review"
    "|comment|message|description|正文|内容|內容|文本|句子|摘要|评论|評論"
)
_ID_NAMES = ("id", "docid", "documentid", "docno", "uuid", "编号", "編號", "序号", "序號")  # best first
_SPACING = re.compile(r"[\s_\-\ufeff\u200b]+")
_PROSE = re.compile(r"[^\W\d]\S{0,80} +[^\W\d]|[\u3400-\u9fff]{2}")


def plain_name(name: str) -> str:
    return _SPACING.sub("", name).casefold()


def names_text(name: str, settings: Settings) -> bool:
    if settings.text_field is not None:
        return plain_name(name) == plain_name(settings.text_field)
    return _TEXT_NAME.fullmatch(plain_name(name)) is not None


def names_id(name: str, settings: Settings) -> bool:
    if settings.id_field is not None:
        return plain_name(name) == plain_name(settings.id_field)
    return plain_name(name) in _ID_NAMES


def matching(names: Iterable[str], wanted: str) -> list[str]:
    """The names that are `wanted`: exactly, or failing that in another letter case or spacing."""
    names = list(names)
    return [name for name in names if name == wanted] or [n for n in names if plain_name(n) == plain_name(wanted)]


def id_among(names: Collection[str]) -> str | None:
    """The best of the usual names for an id."""
    plain = {plain_name(name): name for name in reversed(list(names))}
    return next((wanted if wanted in names else plain[wanted] for wanted in _ID_NAMES if wanted in plain), None)


def choose_fields(samples: Mapping[str, Sequence[Any]], settings: Settings) -> tuple[str, str | None]:
    """Return the names of the text and of the id, if there is one, given the first values of each field.

    Raises ValueError, with the remedy, unless the choice is plain.
    """
    names = list(samples)
    key = id_among(names) if settings.id_field is None else _named(names, settings.id_field, "--id-field")
    if settings.text_field is not None:
        return _named(names, settings.text_field, "--text-field"), key
    if matching(names, "text"):
        return _named(names, "text", "--text-field"), key

    strings = [name for name in names if name != key and any(isinstance(value, str) for value in samples[name])]
    known = [name for name in names if names_text(name, settings)]
    candidates = (
        [name for name in known if name in strings or all(value is None for value in samples[name])]
        or [name for name in strings if holds_prose(samples[name])]
        or [name for name in strings if _holds_words(samples[name])]
    )
    if len(candidates) != 1:
        raise ValueError(f"it is not plain which field is the text; give --text-field: {_listed(candidates or names)}")
    return candidates[0], key


def holds_prose(values: Sequence[Any]) -> bool:
    return any(isinstance(value, str) and _PROSE.search(value, 0, 1000) for value in values)


def _holds_words(values: Sequence[Any]) -> bool:
    """In CSV a column of years or prices is made of strings too. One that is empty so far might be anything."""
    filled = [value for value in values if isinstance(value, str) and value.strip()]
    return not filled or any(re.search(r"[^\W\d_]{2}", value) for value in filled)


def _named(names: list[str], wanted: str, option: str) -> str:
    found = matching(names, wanted)
    if not found:
        raise ValueError(f"there is no field {wanted!r}; {option} can be {_listed(names)}")
    if len(found) > 1:
        raise ValueError(f"more than one field is called {wanted!r}; give {option}: {_listed(found)}")
    return found[0]


def _listed(names: list[str]) -> str:
    return ", ".join(repr(name[:200]) for name in names[:12]) + (", ..." if len(names) > 12 else "") or "none was found"
