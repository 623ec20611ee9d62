import random
import re
from pathlib import Path

import pytest

from fastnp import Extractor
from fastnp.engine._foreign import ForeignDetector
from fastnp.train.recipe.foreign import TABLE, make_table
from tests.reference import foreign

BUNDLED = TABLE.read_bytes()

FOREIGN = [
    "Die alte Mühle steht seit Jahren leer.",
    "L'ancien moulin se trouve près d'une rivière.",
    "El molino viejo está junto al río.",
    "O moinho velho fica perto do rio.",
    "Il vecchio mulino è vicino al fiume.",
    "De oude molen staat aan de rivier.",
    "Stary młyn stoi nad rzeką.",
    "Vana veski seisab jõe ääres juba ammu.",  # Estonian, which the table did not learn
    "DIE ALTE MÜHLE STEHT SEIT JAHREN LEER.",
    "Het oude huis is in de winter verkocht.",
    "On a vu le film hier soir.",
    "Was an der Sache stimmt, weiß niemand.",
    "Die Band spielte am Abend noch einmal das Lied „Love is a battlefield“ und ging dann von der Bühne zu den Gästen.",
]
ENGLISH = [
    "The old mill stands by the river.",
    "Ursula von der Leyen Visits Rio de Janeiro",
    "Müller K, van der Berg J, de la Cruz M.",
    "She ordered chili con carne and a café au lait.",
    "Drosophila melanogaster larvae in vitro",
    "sudo apt-get install nginx",
    "cheap hotels los angeles",
    "OIL PRICES FALL AS OPEC TALKS END",
    "Chili con carne is a stew.",
    "Joie de vivre is rare, and we had none.",
    "Arroz con leche is also a dessert.",
    "We had arroz con pollo.",
    "Chili con carne was on sale.",
]


def judge(*sentences, table=BUNDLED):
    return ForeignDetector(table).judge(re.findall(r"[\w'-]+|\S", sentence) for sentence in sentences)


@pytest.mark.parametrize("sentence", FOREIGN + ENGLISH)
def test_a_sentence_alone(sentence):
    assert judge(sentence) == [sentence in FOREIGN]


def test_a_doubtful_sentence_follows_those_before_it():
    assert judge(*FOREIGN[:2], "Installation und Start", ENGLISH[0]) == [True, True, True, False]
    assert judge(ENGLISH[0], FOREIGN[0], "Installation und Start") == [False, True, False]


def test_agrees_with_the_reference():
    rng = random.Random(0)
    signs = [".", ",", "12", "a_b", "x2", "iPhone", "U.S", "A", "I", "well-known", "zorbling", "zorbungen"]
    pools = [re.findall(r"[\w'-]+", " ".join(sentences)) for sentences in (FOREIGN, ENGLISH, FOREIGN + ENGLISH)]
    detector, verdicts = ForeignDetector(BUNDLED), []
    for _ in range(300):
        text = [
            [*map(rng.choice([str, str, str.upper]), rng.choices(rng.choice(pools) + signs, k=rng.randrange(10)))]
            for _ in range(6)
        ]
        assert detector.judge(text) == foreign.judge(BUNDLED, text), text
        verdicts += detector.judge(text)
    assert 0.1 < sum(verdicts) / len(verdicts) < 0.9


def test_the_table_alone_says_which_language_is_the_own():
    german, english = ({word.lower(): 0.01 for word in re.findall(r"\w+", each[0])} for each in (FOREIGN, ENGLISH))
    assert judge(FOREIGN[0], ENGLISH[0], table=make_table(german, english, {})) == [False, True]


def test_a_table_of_another_size_is_refused():
    with pytest.raises(ValueError, match="81920 bytes, not 3"):
        ForeignDetector(b"abc")


@pytest.mark.parametrize("text", ["Oscar de la Renta designs dresses.", "Leonardo da Vinci painted La Gioconda."])
def test_particles_inside_a_name_do_not_make_a_sentence_foreign(text):
    assert Extractor()(text) == Extractor(foreign="read")(text) != []


def test_a_borrowed_name_does_not_make_a_sentence_foreign():
    texts = Path(__file__).with_name("borrowed_names.txt").read_text(encoding="utf-8").splitlines()
    skipping, reading = Extractor(), Extractor(foreign="read")
    assert [text for text in texts if not skipping(text) == reading(text) != []] == []
