"""Nouns that mix Latin letters with Han, of which jieba's dictionary has very few."""

import re
from string import ascii_uppercase

# Any letter before one of these names a shape, a grade or one of a series: U形, A级, X轴, C盘.
_AFTER_ANY_LETTER = "型 形 级 类 区 座 栋 组 轴 盘 轮 股 线 版 档 端 值 键 点"
_OTHERS = """
    T恤 T恤衫 T台 T细胞 B细胞 B超 B站 A面 B面 X光 X光片 X光机 X射线 X染色体 Y染色体 V领 A字裙 K歌 K线图
    K金 Q弹 Q币 O型血 A型血 B型血 O型腿 C位 C罗 C语言 R语言 N次方 P图 E时代 大V 小S 阿Q 维C 维E
    维生素A 维生素B 维生素C 维生素D 维生素E 维生素K 维他命C 卡拉OK AA制 OK绷 POS机 ATM机 BP机 CD机
    DVD机 IC卡 IP卡 SIM卡 SD卡 TF卡 ID卡 VIP卡 QQ号 QQ群 PH值 pH值 UP主 CT片 AB型 PC机
    POLO衫 Polo衫 BB霜 LED灯 PIN码 QR码 ASCII码 哆啦A梦
"""


def lettered_words() -> list[str]:
    """Those with one letter are given in both cases, since people type both."""
    words = [letter + noun for letter in ascii_uppercase for noun in _AFTER_ANY_LETTER.split()] + _OTHERS.split()
    return words + [word.lower() for word in words if not re.search("[A-Za-z]{2}", word)]
