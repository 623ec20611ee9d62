import pytest

from fastnp import FormatError
from fastnp.corpus.dictionaries import read_dictionary


def read(tmp_path, data):
    (tmp_path / "words.txt").write_bytes(data.encode() if isinstance(data, str) else data)
    return list(read_dictionary(tmp_path / "words.txt"))


@pytest.mark.parametrize(
    ("line", "entry"),
    [
        ("云平台", ("云平台", "")),
        ("云平台 12", ("云平台", "")),
        ("云平台 nz", ("云平台", "nz")),
        ("云平台 12 nz", ("云平台", "nz")),
        ("云平台 12 ORG", ("云平台", "ORG")),
        ("云平台 12 n # 新词", ("云平台", "n")),
        ("云平台,12,n", ("云平台", "n")),
        ("云平台;12", ("云平台", "")),
        ('"云平台"\t"12"\t"n"', ("云平台", "n")),
        ('" 云平台  "\t" "\t" n"', ("云平台", "n")),
        ("小米 14 Pro", ("小米 14 Pro", "")),
        ("1,000", ("1,000", "")),
        ("deep learning", ("deep learning", "")),
        ("deep learning 12 n", ("deep learning", "n")),
        ("Pixel 9", ("Pixel 9", "")),
        ("vitamin c", ("vitamin c", "")),
        ("Pixel 9\t40\tNNP", ("Pixel 9", "NNP")),
        ("#话题#", ("#话题#", "")),
    ],
)
def test_each_format_of_line(tmp_path, line, entry):
    assert read(tmp_path, line) == [entry]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "gb18030"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_files_as_people_save_them(tmp_path, encoding, newline):
    text = newline.join(["# 我的词典", "", "云平台 12 nz ", "  数据湖", ""])
    assert read(tmp_path, text.encode(encoding)) == [("云平台", "nz"), ("数据湖", "")]


def test_quoted_white_space_is_no_word(tmp_path):
    with pytest.raises(FormatError, match=":1: it has no word"):
        read(tmp_path, '" "\t5')


def test_big5_is_told_from_gb18030(tmp_path):
    assert read(tmp_path, "資料湖\n雲端平台\n".encode("big5")) == [("資料湖", ""), ("雲端平台", "")]


def test_a_tiny_gb18030_file_is_not_taken_for_utf8(tmp_path):
    assert read(tmp_path, "小说\n学校".encode("gb18030")) == [("小说", ""), ("学校", "")]


def test_a_header_row_is_no_word(tmp_path):
    assert read(tmp_path, "word\tcount\n数据湖\t3\n") == [("数据湖", "")]


@pytest.mark.parametrize("line", [b"\t12", b"word\t1\tn\tmore", b"a\0b", b"\xe6\x95"])
def test_a_line_that_cannot_be_read_is_named(tmp_path, line):
    with pytest.raises(FormatError, match=r"words\.txt:3: "):
        read(tmp_path, "数据湖\n云平台\n".encode() + line + b"\n")
