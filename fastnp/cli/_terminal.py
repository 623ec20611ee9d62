"""Keeps users' text from driving the terminal."""


def printable(text: object) -> str:
    """Return `text` on one line, with what cannot be printed as an escape."""
    return "".join(character if character.isprintable() else ascii(character)[1:-1] for character in str(text))
