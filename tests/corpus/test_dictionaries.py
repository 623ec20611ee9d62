import gzip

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
        ("#include", ("#include", "")),
        ("#include <map>", ("#include <map>", "")),
        ("#include \t 1207", ("#include", "")),
        ("#include,12,keyword", ("#include", "keyword")),
        ("#话题 12", ("#话题", "")),
        ("云平台 nr2", ("云平台", "nr2")),
        ("云平台 ORG", ("云平台", "ORG")),
        ("云平台 名词", ("云平台", "")),
        ("Acme Cloud ORG", ("Acme Cloud", "ORG")),
        ("云平台,TECH", ("云平台", "TECH")),
        ("云平台，nz", ("云平台", "nz")),
        ("data lake,TECH", ("data lake", "TECH")),
        ("Paris,Texas", ("Paris,Texas", "")),
        ("1,2,3-triazole", ("1,2,3-triazole", "")),
        ("不入虎穴，焉得虎子", ("不入虎穴，焉得虎子", "")),
        ("不入虎穴，焉得虎子 3 i", ("不入虎穴，焉得虎子", "i")),
        ('"Smith, John"', ("Smith, John", "")),
        ("小米 Pro", ("小米 Pro", "")),
        ("华为 P40", ("华为 P40", "")),
        ("约翰 史密斯", ("约翰 史密斯", "")),
        ("云平台 yun ping tai", ("云平台", "")),
        ("云平台 yun'ping'tai 0", ("云平台", "")),
        ("云平台 yún píngtái", ("云平台", "")),
        ("云平台 12 yun2 ping2 tai2", ("云平台", "")),
        ("云平台（yún píng tái）", ("云平台", "")),
        ("'yun'ping'tai 云平台", ("云平台", "")),
        ("云平台\tyun ping tai\t100", ("云平台", "")),
        ("云平台,yun ping tai", ("云平台", "")),
        ("平台 平台 [ping2 tai2] /platform/", ("平台", "")),
        ("云平台\t12?", ("云平台", "")),
        ("云平台\t1,200\tnz", ("云平台", "nz")),
        ("云平台\t12\t0.5\tnz\t见附录", ("云平台", "nz")),
        ("云平台 12 nz 0.5 new", ("云平台", "nz")),
        ("云平台 nz 12 v 3", ("云平台", "nz")),
        ("云平台 12 0.5", ("云平台", "")),
        ("云平台,12,nz,new", ("云平台", "nz")),
    ],
)
def test_each_format_of_line(tmp_path, line, entry):
    assert read(tmp_path, line) == [entry]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "gb18030"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_files_as_people_save_them(tmp_path, encoding, newline):
    text = newline.join(["# 我的词典", "", "云平台 12 nz ", "  数据湖", ""])
    assert read(tmp_path, text.encode(encoding)) == [("云平台", "nz"), ("数据湖", "")]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("云平台,数据湖,区块链", "云平台|数据湖|区块链"),
        ("云平台， 数据湖、区块链，", "云平台|数据湖|区块链"),
        ("云平台;Kafka;数据湖\n区块链", "云平台|Kafka|数据湖|区块链"),
        ("data lake, cloud, 1,2-diol", "data lake|cloud|1,2-diol"),
        ("Queen\nEarth, Wind, and Fire\nYes", "Queen|Earth, Wind, and Fire|Yes"),
        ("云平台,技术\n数据湖,技术\n北京,地点", "云平台|数据湖|北京"),
        ("Acme,company\nInitech,company", "Acme|Initech"),
        ("Acme, Inc.\nInitech, Inc.", "Acme, Inc.|Initech, Inc."),
        ("acme 3 brand\nbig data 4 field", "acme|big data"),
        ("Pixel 9\niPhone 15", "Pixel 9|iPhone 15"),
        ("  31 云平台\n   7 数据湖", "云平台|数据湖"),
        ("云平台 31 2\n数据湖 7 1", "云平台|数据湖"),
        ("Our terms\n\nid;Freq;Word\n1;31;云平台\n;;\n2;7;数据湖", "云平台|数据湖"),
        ("Our terms\t\t\n\t\t\n云平台\t31\tn\n数据湖\t7\tn\nTotal\t38\t", "云平台|数据湖"),
        ("云平台\t31\n数据湖\t7\n合计\t5", "云平台|数据湖|合计"),
        ('```tsv\n"data\nlake"\t3\n"big\tdata"\t4\n```', "data lake|big data"),
        ('the\n"\n,\n，\n"\n的', 'the|"|,|，|"|的'),
        ("# Rime\n---\nname: mine\n...\n云平台\tyun ping tai", "云平台"),
        ("#注释\n#Added in May\n#注释，以及，其他\n云平台", "云平台"),
        ("云平台 5\n数据湖 0\n区块链 0 n\n云平台 0\n区块链 2\n中台", "区块链|中台"),
        ("云平台\t0\n数据湖\t1\n区块链\t2", "云平台|数据湖|区块链"),
    ],
)
def test_the_other_lines_tell_what_one_means(tmp_path, text, words):
    assert [word for word, _ in read(tmp_path, text)] == words.split("|")


@pytest.mark.parametrize(
    ("text", "word", "name"),
    [
        ("中台\n云平台 brand", "云平台", "云平台 brand"),
        ("中台 Field\n云平台 Brand", "云平台", "云平台 Brand"),
        ("中台 3\n云平台 12x", "云平台", "云平台 12x"),
        ("云平台 12x n", "云平台", "云平台 12x"),
        ("中台 3\nKafka 4", "Kafka", "Kafka 4"),
        ("中台 云平台 数据湖", "云平台", "中台 云平台 数据湖"),
    ],
)
def test_a_line_that_may_mean_two_things_gives_both(tmp_path, text, word, name):
    assert {word, name} <= {word for word, _ in read(tmp_path, text)}


def test_a_compressed_dictionary(tmp_path):
    assert read(tmp_path, gzip.compress("云平台 12 nz".encode("gbk"))) == [("云平台", "nz")]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ('["云平台", "数据湖"]', "this is JSON"),
        ("привет\nобычный\nсловарь\n".encode("cp1251"), "this looks like cp1251; save the file as UTF-8"),
    ],
)
def test_what_would_be_misread_is_refused(tmp_path, data, message):
    with pytest.raises(FormatError, match=f":1: {message}"):
        read(tmp_path, data)


def test_quoted_white_space_is_no_word(tmp_path):
    with pytest.raises(FormatError, match=":1: it has no word"):
        read(tmp_path, '" "\t5')


def test_big5_is_told_from_gb18030(tmp_path):
    assert read(tmp_path, "資料湖\n雲端平台\n".encode("big5")) == [("資料湖", ""), ("雲端平台", "")]


@pytest.mark.parametrize("words", [["小说", "学校"], ["骐骥"], ["仙峰"], ["荷蘭", "伊蘇斯"]])
def test_a_tiny_gb18030_file_is_not_taken_for_another_encoding(tmp_path, words):
    assert read(tmp_path, "\n".join(words).encode("gb18030")) == [(word, "") for word in words]


def test_a_header_row_is_no_word(tmp_path):
    assert read(tmp_path, "word\tcount\n数据湖\t3\n") == [("数据湖", "")]


@pytest.mark.parametrize("line", [b"\t12", b"a\0b", b"\xe6\x95"])
def test_a_line_that_cannot_be_read_is_named(tmp_path, line):
    with pytest.raises(FormatError, match=r"words\.txt:3: "):
        read(tmp_path, "数据湖\n云平台\n".encode() + line + b"\n")
