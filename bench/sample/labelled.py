"""Model-labelled sentences, written for this project. No model was trained or tuned on them.

In en.txt and zh.txt, [ ] is a base phrase and { } a maximal one. Spaces part the Chinese words.
"""

from pathlib import Path

_BRACKETS = {"base": "[]", "maximal": "{}"}


def cases(lang, kind):
    """Return (text, spans) for each sentence. `kind` is "base", "maximal" or, for Chinese, "words"."""
    lines = Path(__file__).with_name(f"{lang}.txt").read_text(encoding="utf-8").splitlines()
    if kind == "words":
        lines = ["".join(f"[{word.strip('[]{}')}]" for word in line.split()) for line in lines]
    return [case(line.replace(" ", "") if lang == "zh" else line, *_BRACKETS.get(kind, "[]")) for line in lines]


def case(line, opener="[", closer="]"):
    text, edges = "", []
    for character in line:
        if character in (opener, closer):
            edges.append(len(text))
        elif character not in "[]{}":
            text += character
    return text, list(zip(edges[::2], edges[1::2], strict=True))
