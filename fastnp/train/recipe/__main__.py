"""Rebuilds the bundled models, byte for byte the same on every run: `python -m fastnp.train.recipe [en] [zh]`."""

import sys

from fastnp._base.atomic import atomic_write
from fastnp.engine.bundled import bundled_path
from fastnp.train.recipe import chinese, english
from fastnp.train.trainer import train


def _report(stage: str, done: int, total: int) -> None:
    if done == total:
        print(f"trained the {stage}", file=sys.stderr, flush=True)


def _english() -> bytes:
    return train(english.examples(), english.plan(), _report)


def _chinese() -> bytes:
    examples = chinese.examples()
    return train(examples, chinese.plan(examples), _report)


def main(languages: list[str]) -> None:
    for lang in languages or ["en", "zh"]:
        model = {"en": _english, "zh": _chinese}[lang]()
        with atomic_write(bundled_path(lang)) as file:
            file.write(model)
        print(f"wrote {bundled_path(lang)}: {len(model):,} bytes", file=sys.stderr)


if __name__ == "__main__":
    main(sys.argv[1:])
