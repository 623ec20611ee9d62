import gzip
import hashlib
import itertools
import random
import string
import sys
from importlib.metadata import distribution

import numpy as np
import pytest

from fastnp._base._normaliser import TERM_KEY_VERSION, simplified_form, term_form, term_key
from tests.base.test_normaliser import AWKWARD
from tests.reference import normaliser as reference

PIECES = [*"abcsS01 -_'’.,:/&@#*+$%(《\néøÆ中國", "'s", "cats", "Cities", "men", "ph", "net", "\xad"]

# Each key, and other spellings that must give it.
SPELLINGS = {
    "query parameter": ["Query Parameters", "query-parameter", "ＱＵＥＲＹ\u3000parameters", "(query_parameters)."],
    "cafe": ["Café", "CAFE\u0301S", "“café”"],
    "strasse": ["Straße"],
    "lodz oresund aether istanbul": ["Łódź Øresund Æther İstanbul"],
    "αθηνα": ["Αθήνα", "ΑΘΗΝΑ"],
    "obrien": ["O'Brien", "O’Brien’s", "O´Brien"],
    "wi fi": ["Wi-Fi", "Wi‑Fi", "Wi–Fi", "Wi-\nFi"],
    "child book": ["children's books", "child’s book", "childrens books"],
    "student union": ["Students' Union"],
    "james boss": ["James's bosses", "James' boss's"],
    "1990s": ["1990's"],
    "usa": ["U.S.A.", "USA"],
    "phd": ["Ph.D.", "PhDs"],
    "r&d": ["R & D", "R&D"],
    "i/o": ["I/O"],
    "client server": ["client/server"],
    "settings.py": ["Settings.py."],
    "python 3.11": ["Python 3.11,"],
    "united states": ["United States", "United-States'"],
    "c++": ["C++", "(C++)", "Ｃ＋＋", "C++'s"],
    "c#": ["C#", "C#."],
    "c": ["C", "C."],
    ".net": [".NET", "(.NET)"],
    "net": ["nets", "...net", "#net", "*net*"],
    "a* search": ["A* searches"],
    "机器学习": ["機器學習", "机器 学习", "《机器学习》"],
    "使用api接口": ["使用 APIs 接口", "使用API接口"],
    "马克吐温": ["馬克·吐溫", "马克・吐温"],
    "头发干燥": ["頭髮乾燥"],
    "台湾里面": ["臺灣裡面", "台灣裏面"],
    "著作权": ["著作權"],
    "着陆": ["著陸"],
    "乾隆": ["乾隆"],
    "计划": ["計畫", "計劃"],
    "动画": ["動畫"],
    "": ["", " ", "?!"],
}
SINGULARS = """
    analysis/analyses index/indices index/indexes cache/caches movie/movies bus/buses api/APIs cpu/CPUs status/statuses
    city/cities box/boxes leaf/leaves knife/knives mouse/mice person/people woman/women criterion/criteria hero/heroes
    shoe/shoes matrix/matrices thesis/theses database/databases quiz/quizzes valve/valves specimen/specimens mp3/MP3s
    microservice/microservices subquery/subqueries metaheuristic/metaheuristics coronavirus/coronaviruses menu/menus
    cyanobacterium/cyanobacteria grandchild/grandchildren emoji/emojis cookie/cookies size/sizes alias/aliases
"""
NO_PLURALS = """
    news physics status analysis series species Paris Texas James Athens Kubernetes DNS iOS HTTPS data media lens gas
    class genomics diabetes Xiamen abdomen this has is s 1990s k8s
"""


@pytest.mark.parametrize("key", SPELLINGS)
def test_spellings_agree(key):
    assert {term_key(text) for text in [key, *SPELLINGS[key]]} == {key}


def test_plurals():
    singulars, plurals = zip(*(pair.split("/") for pair in SINGULARS.split()), strict=True)
    assert tuple(map(term_key, plurals)) == tuple(map(term_key, singulars)) == singulars
    assert term_key(NO_PLURALS).split() == NO_PLURALS.lower().split()


def test_nearly_all_the_plurals_of_a_lexicon_agree_with_their_singulars():
    table = distribution("lemminflect").locate_file("lemminflect/resources/infl_lu.csv.gz")
    rows = (line.split(",") for line in gzip.decompress(table.read_bytes()).decode().splitlines())
    pairs = [(row[0], form) for row in rows if row[1] == "noun" and row[0].isalpha() for form in row[2].split("/")]
    agree = [term_key(lemma) == term_key(form) for lemma, form in pairs if form.isalpha() and form != lemma]
    assert sum(agree) > 0.985 * len(agree) > 15_000  # the rest have two singulars, as "axes" has


@pytest.mark.parametrize("word", ["हिन्दी", "क़िला", "น้ำแข็ง", "がぎパン", "한국어", "йод", "україна", "தமிழ்", "€5", "😀"])
def test_marks_that_make_letters_are_kept(word):
    assert term_key(word) == term_form(word)


def test_keys_equal_the_reference():
    rng = random.Random(0)
    for _ in range(4000):
        text = "".join(rng.choices(rng.sample(PIECES, 7), k=rng.randrange(9)))
        if not {"'", "’", "'s"} & {*text} or "''" not in term_form(text):  # which the reference does not spell out
            assert term_key(text) == reference.key(text), ascii(text)


def awkward_texts(count):
    """The same in every version of Python."""
    pieces = [*PIECES, *AWKWARD, *"著作計畫沈默", "\u200d", "\ufe0f"]
    for i in range(count):
        digest = hashlib.sha256(str(i).encode()).digest()
        yield "".join(pieces[byte % (len(pieces) if i % 2 else len(PIECES))] for byte in digest[: i % 11])


def test_a_text_its_term_and_its_key_have_one_key():
    characters = map(chr, range(0x32000))
    for text in itertools.chain(awkward_texts(20_000), characters):
        key = term_key(text)
        assert term_key(key) == key == term_key(term_form(text)), ascii(text)


def test_version_1_never_changes():
    """People store keys. If this fails, undo the change, or make it a new version."""
    every = "".join(map(chr, range(sys.maxunicode + 1)))
    ideographs = simplified_form("著乾瞭藉彷薰祇画俱哩炼覆沈")
    stems = map("".join, itertools.product(string.ascii_lowercase, repeat=3))
    table = distribution("lemminflect").locate_file("lemminflect/resources/infl_lu.csv.gz")
    texts = [
        "x".join(every),
        *(doubtful.join(every[0x4E00:0xA000]) for doubtful in ideographs),
        *(f"{stem} {stem}s {stem}es x{stem}ses {stem}ies {stem}men {stem}ics" for stem in stems),
        gzip.decompress(table.read_bytes()).decode().replace(",", " "),
        *awkward_texts(20_000),
    ]
    keys = "\n".join(term_key(text, version=1) for text in texts)
    assert hashlib.sha256(keys.encode(errors="surrogatepass")).hexdigest()[:24] == "3b288cb181ab33b28067a84f"


@pytest.mark.parametrize("piece", ["'s", "a.", "& ", "\u0301\u0323", "\u093c\u200d\u094d", "men", '*"', "著"])
def test_a_long_text_takes_a_few_rounds(piece):
    key = term_key("क" + piece * 100_000)
    assert term_key(key) == key


def test_versions():
    assert term_key("Dogs", version=TERM_KEY_VERSION) == term_key(np.str_("Dogs"), version=np.int64(1)) == "dog"
    with pytest.raises(ValueError, match="at most 1, not 2"):
        term_key("dogs", version=2)
    with pytest.raises(ValueError, match="at least 1"):
        term_key("dogs", version=0)
    with pytest.raises(TypeError, match="version must be an int"):
        term_key("dogs", version=True)
    with pytest.raises(TypeError, match="text must be a str, not NoneType"):
        term_key(None)
