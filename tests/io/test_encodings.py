import pytest

from fastnp import FormatError
from fastnp.corpus.decoding import Decoder
from fastnp.io.readers import sources
from tests.io.reading import ENGLISH, SAVED, SIMPLIFIED, TRADITIONAL, as_lines, read

MIXED = [*ENGLISH, *SIMPLIFIED, ("e", "👨‍🔧 𠮷")]


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("ending", SAVED)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("encoding", "rows"),
    [
        *((encoding, MIXED) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        ("gb18030", SIMPLIFIED),
        ("gb18030", TRADITIONAL),
        ("big5", TRADITIONAL),
        ("cp1252", ENGLISH),
    ],
)
def test_every_format_in_every_encoding(ending, line_end, encoding, rows):
    assert read(f"a.{ending}", SAVED[ending](rows).replace("\n", line_end).encode(encoding)) == rows


@pytest.mark.parametrize("size", [1, 2, 3, 7])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gb18030"])
def test_reads_may_end_inside_a_character_or_a_line_end(monkeypatch, size, encoding):
    monkeypatch.setattr(sources, "CHUNK_BYTES", size)
    assert read("a.jsonl", as_lines(SIMPLIFIED).replace("\n", "\r\n").encode(encoding)) == SIMPLIFIED


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("The café is open.\n", "cp1252"),
        ("Größe naïve “é”…\n", "cp1252"),
        ("国际会议\n", "gbk"),
        ("我们今天下午去公园里散步", "gbk"),
        ("小说\n学校\n", "gbk"),
        ("Да, он", "utf-8"),
        ("Il a dit : « un café\xa0» à Noël.\n", "cp1252"),
        ("\x1b[1mbold\x1b(B\x1b[m ~{~a~}\n", "utf-8"),
        ("今天的天气很好，我们一起去公园散步（顺便买菜）。\n", "utf-16-be"),
        ("今天的天气很好，我们一起去公园散步（顺便买菜）。\n", "utf-16-le"),
        ("02-555012-47\n", "utf-16-le"),
        ("a dog\0 ran\n", "utf-8"),
        ("GIF89a is an old format.\n", "utf-8"),
    ],
)
def test_short_texts(text, encoding):
    assert read("a.txt", text.encode(encoding)) == [("a.txt", text)]


@pytest.mark.parametrize(("encoding", "last"), [("gb18030", SIMPLIFIED), ("big5", TRADITIONAL), ("cp1252", ENGLISH)])
def test_the_first_byte_beyond_ascii_may_come_late(encoding, last):
    rows = [*((i, "plain words " * 20) for i in range(3000)), *last]
    assert read("a.jsonl", as_lines(rows).encode(encoding)) == rows


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Привет, это обычный русский текст о погоде и природе.", "cp1251"),
        ("これは日本語の文章です。今日は天気がいいですね。", "shift_jis"),
        ("이것은 한국어 문장입니다. 오늘은 날씨가 좋습니다.", "euc_kr"),
        ("오늘은 날씨가 좋다", "euc_kr"),
        *(("これは日本語の文章です。今日は天気がいいですね。", name) for name in ("euc_jp", "iso2022_jp")),
        ("오늘은 날씨가 좋습니다.", "iso2022_kr"),
        ("今天的天气很好。", "hz"),
        ("Včera večer přišel můj přítel a řekl, že zítra bude pršet.", "cp1250"),
        ("Wczoraj wieczorem przyszedł mój przyjaciel i powiedział, że będzie padać.", "iso8859-2"),
        ("Tegnap előtt a fiúk gyönyörű időben sétáltak az erdőből a főtérre.", "iso8859-2"),
        ("Dün akşam arkadaşım geldi ve yarın yağmur yağacağını söyledi.", "cp1254"),
        ("It’s the dog’s ball.", "mac-roman"),
    ],
)
def test_another_encoding_is_asked_for_and_not_misread(text, encoding):
    with pytest.raises(FormatError, match=r"^a\.txt:2: .*give --encoding"):
        read("a.txt", b"title\n" + text.encode(encoding))
    assert read("a.txt", encoding=encoding) == [("a.txt", f"title\n{text}")]


@pytest.mark.parametrize("ending", SAVED)
@pytest.mark.parametrize(("stray", "encoding"), [("a café", "latin-1"), ("naïve", "latin-1"), ("国际会议", "gbk")])
def test_utf8_long_after_a_stray_encoding_is_still_utf8(ending, stray, encoding):
    rows = [("s", "@"), *((f"p{i}", "plain words " * 500) for i in range(150)), *ENGLISH, *SIMPLIFIED]
    content = SAVED[ending](rows).encode().replace(b"@", stray.encode(encoding))
    assert read(f"a.{ending}", content) == [("s", stray), *rows[1:]]


def test_a_byte_of_no_encoding_spoils_only_its_record():
    errors = []
    assert read("a.txt", b"one\nt\x81o\nthree\n", errors.append, split="line") == [(1, "one"), (3, "three")]
    assert [str(error)[:32] for error in errors] == ["a.txt:2: this is not valid utf-8"]


def test_a_named_encoding_wins_over_detection_but_not_over_a_mark():
    assert read("a.txt", "é", encoding="latin-1") == [("a.txt", "Ã©")]
    assert read("a.txt", "中文".encode("utf-8-sig"), encoding="gb18030") == [("a.txt", "中文")]


@pytest.mark.parametrize(("ending", "line"), [("jsonl", 2), ("json", 8), ("csv", 3), ("tsv", 3)])
@pytest.mark.parametrize("encoding", ["utf-8", "gb18030"])
def test_a_damaged_byte_spoils_only_its_record(ending, line, encoding):
    rows = [SIMPLIFIED[0], ("bad", "x@y"), *SIMPLIFIED * 3]
    content = SAVED[ending](rows).encode(encoding).replace(b"x@y", b"x\xffy")
    with pytest.raises(FormatError, match=rf"^a\.{ending}:{line}: this is not valid {encoding}"):
        read(f"a.{ending}", content)
    errors = []
    assert read(f"a.{ending}", on_skip=errors.append) == [rows[0], *rows[2:]]
    assert len(errors) == 1


@pytest.mark.parametrize(
    ("content", "kind"),
    [(b"%PDF-1.7\n", "a PDF file"), (b"PK\x03\x04abc", "a ZIP archive"), (bytes(range(256)) * 4, "not text")],
)
def test_what_is_not_text_is_refused(content, kind):
    with pytest.raises(FormatError, match=rf"^a\.txt:1: this is {kind}"):
        read("a.txt", content)


@pytest.mark.parametrize("size", [16, 1 << 20])
@pytest.mark.parametrize(
    ("head", "text", "encoding"),
    [
        ('<meta charset="ISO-8859-2">', "The city of Łódź", "iso8859-2"),
        ('<html>\n<meta http-equiv="Content-Type" content="text/html; charset=Shift_JIS">', "東京①", "cp932"),
        ("<?xml version='1.0' encoding='windows-1251'?>", "Москва", "cp1251"),
        ('<meta charset="iso-8859-2">', "The city of Łódź", "utf-8"),
        ('<meta charset="rot13">', "A café’s menu", "cp1252"),
        ('It says <meta charset="koi8-r">', "A café’s menu", "cp1252"),
    ],
)
def test_a_page_is_read_as_it_declares_if_that_can_be_true(head, text, encoding, size):
    page = f"{head}\n<p>{text}</p>\n"
    data = page.encode(encoding)
    chunks = [data[i : i + size] for i in range(0, len(data), size)]
    assert b"".join(Decoder("page", None).to_utf8(chunks)).decode() == page
