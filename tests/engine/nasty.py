"""Texts made of the pieces that the rules react to, and pipelines that read them by each version of the rules."""

import gzip
import random
from functools import cache

from fastnp import Pipeline
from fastnp._base.container import pack
from fastnp.engine.pipeline import FORMAT_VERSION
from fastnp.lang.known import LANGUAGES
from tests.released import SAVED

WORDS = """
    the The THE a A I i it IT WHO she all some of in to and that this This They we We mill mills Mill plan Plots were is
    sold running quickly ten Smith McCoy NET DataFrame vitamin D R x s B ii IV Dr Inc No Fig etc e.g U.S Ph.D
    www com org dont im youre Ann's can't I'm l'eau doesn`t it&#39;s we&rsquo;re C km cancer café É
    α β2 Привет 0 1 5 12 250 2024 ５
    中文 的 三 图书馆买了书 万 第三章 ⽂
"""
SIGNS = r"""
    . . . . , , ' ’ ´ " “ ” ( ( ) ) [ ] { 《 》 - - -- — − _ * ** ` / : ; ! ? !! ... … % ‰ + ++ # ## $ @ & = ~ < > |
    • · ① → । 。 ， ． ！ 、 （ ） ² ¹³ 's (OH) (s) (II) (WHO) (re) [12] [3,5-7] ,000 .4,5 ://
    <b> </p> <br/> &amp; &#39; &nbsp; ™ 😀 🇳🇿
"""
ODD = [
    "\u0301",
    "\u200d",
    "\ufe0f",
    "\u200b",
    "\ufeff",
    "\0",
    "\x1b[1;32m",
    "👩‍🚀",
    "<a href=x>",
    "a.b+c@d.org",
    "https://a",
]
GAPS = ["\n", "\n", "\n", "\r\n", "\n\n", "\t", "\xa0", "\u3000", "   ", "\f"]
LINES = [
    *[
        "\n- ",
        "\n- [x] ",
        "\n## ",
        "\n1. ",
        "\n(a) ",
        "\nB. ",
        "\nii) ",
        "\n（一）",
        "\n二、",
        "\n2.3 ",
        "\nA.1.2 ",
        "\nIV. ",
    ],
    *["\nthis line runs on for long enough to be wrapped", "\nA Title That Is Long Enough To Be Wrapped"],
    *["\nmill\nplan\n", "\nAnn   Lee", "\n他来了，我们在图书馆里看书"],
]


def texts(count, seed=0):
    """Words mostly take turns with signs or spaces, as they do in text."""
    rng, words, signs = random.Random(seed), WORDS.split(), SIGNS.split()
    for _ in range(count):
        pieces, spacing = [], rng.random()
        for _ in range(rng.randrange(1, 16)):
            pieces += rng.choices(words, k=rng.choice([0, 1, 1, 1, 1, 1, 1, 2]))
            pieces += [
                rng.choice(rng.choice([signs] * 6 + [["."], ODD, GAPS, LINES])) for _ in range(rng.choice([0, 1, 1, 2]))
            ]
            pieces += " " * (rng.random() < spacing)
        yield "".join(pieces)


@cache
def first_pipeline(lang):
    """One that the first release saved, with a real treebank's tags."""
    name = {"en": "pipeline-en-penn-base", "zh": "pipeline-zh-gsd-base"}[lang]
    return Pipeline.frombytes(gzip.decompress((SAVED / f"{name}.fnp.gz").read_bytes()))


def newest_pipeline(lang, **changes):
    """The same weights under the newest rules."""
    old = first_pipeline(lang)
    profile = LANGUAGES[lang].profile._replace(roles=old._profile.roles, foreign="", **changes)
    sections = {name: bytes(old._container.section(name)) for name in old._container._places}
    return Pipeline.frombytes(
        pack("pipeline", old._container.meta, {**sections, "profile": profile.tobytes()}, FORMAT_VERSION)
    )
