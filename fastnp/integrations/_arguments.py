"""The arguments that the integrations share."""

from fastnp.extractor import Extractor

FORMS = ("term", "key")  # the fields by which phrases can be counted


def extractor_or_default(extractor: Extractor | None) -> Extractor:
    if extractor is None:
        return Extractor()
    if not isinstance(extractor, Extractor):
        raise TypeError(f"extractor must be an Extractor or None, not {type(extractor).__name__}")
    return extractor
