import random

import pytest

from fastnp.engine.markup._markup import Markup
from tests.engine.markup.writing import as_pdf

read = Markup("pdf").text

FULL = "The committee met in the spring to look at the"
WORDS = "the first information of a well-known database within reflected long-term measurements together"


def test_typeset_paragraphs_are_restored():
    rng = random.Random(0)
    for _ in range(40):
        paragraphs = [f"It {' '.join(rng.choices(WORDS.split(), k=rng.randint(20, 200)))}." for _ in range(5)]
        assert read(as_pdf(paragraphs, rng)).split() == " ".join(paragraphs).split()


@pytest.mark.parametrize(
    ("cut", "whole"),
    [
        ("infor-\nmation", "information"),
        ("data-\nbase", "database"),
        ("with-\nout", "without"),
        ("INFOR-\nMATION", "INFORMATION"),
        ("ef-\nﬁcient", "efficient"),
        ("col-\nor photo", "color photo"),
        ("com-\nputer-aided", "computer-aided"),
        ("tur\xad\nbine", "turbine"),
        ("tur- \r\n  bine", "turbine"),
        ("high-\nquality", "high-quality"),
        ("non-\nHodgkin", "non-Hodgkin"),
        ("DNA-\nbinding", "DNA-binding"),
        ("COVID-\n19", "COVID-19"),
        ("state-of-\nthe-art", "state-of-the-art"),
        ("pre-\nand post-war", "pre- and post-war"),
        ("input/\noutput", "input/output"),
    ],
)
def test_hyphens(cut, whole):
    assert read(f"{FULL} {cut}") == f"{FULL} {whole}"


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (
            f"Water Supply\n{FULL}\nRiver Board.\nResults\n{FULL}",
            f"Water Supply\n\n{FULL} River Board.\n\nResults\n\n{FULL}",
        ),
        ("Annual Report of the River Board\nSales rose.", "Annual Report of the River Board\n\nSales rose."),
        (f"{FULL}\n• mills\n• weirs", f"{FULL}\n\n• mills\n\n• weirs"),
        ("apples\noranges\npears", "apples\n\noranges\n\npears"),
        ("Name    Water mill\tHeight", "Name\n\nWater mill\n\nHeight"),
        (f"Report 1\n{FULL}\n\n- 1 -\n\fReport 2\nold mill.", f"Report 1\n\n{FULL} old mill."),
        ("See https://a.org/b- \nmill", "See\n\nmill"),
        ("Water supply in rural areas\nThe town has a pump.", "Water supply in rural areas\n\nThe town has a pump."),
        ("A mill\n12", "A mill\n\n12"),
        (
            "研究方法\n我们在这项研究中使用了自然语\n言处理技术，效果比以前更好。",
            "研究方法\n\n我们在这项研究中使用了自然语言处理技术，效果比以前更好。",
        ),
    ],
)
def test_lines(source, text):
    assert read(source) == text
