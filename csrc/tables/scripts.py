"""One spelling for Traditional and Simplified Chinese, from OpenCC's tables."""

import subprocess
import tempfile
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

# Pairs that OpenCC tells apart by the words that they stand in, or in one direction only. The first becomes the second.
MERGED = """
    簷檐 睪睾 潀潨 腭颚 鲇鲶 著着 痺痹 敍叙 枱台 粧妆 糭粽 衞卫 衹只 祇只 锺钟 钜巨 镟旋 馀余 麹曲 麺面 谘咨 讬托 迳径
    缐线 硷碱 礆碱 渖沈 侭尽 揹背 甦苏 籐藤 荳豆 牠它 伕夫 隄堤 瑯琅 燄焰 繐穗 濬浚 菓果 鎗枪 拏拿 觔斤 暱昵 蘗檗 彷仿
    瞭了 藉借 薰熏 幺么 耡锄 唚吣 斲斫 鏚戚 澂澄 甯宁 穞稆 赒周 耈耇 緪縆 筿筱
"""
# Where the first character becomes the second, after the characters of the second field or before those of the third.
# These join what merging would not, as in 计画 and 计划, or spell rightly what merging has joined, as in 著作.
RESPELLED = [
    ("着著", "显名土原专巨论编卓昭拙合译", "作名述称书录"),
    ("干乾", "", "隆坤"),
    ("了瞭", "", "望"),
    ("借藉", "狼慰枕蕴", ""),
    ("仿彷", "", "徨"),
    ("熏薰", "", "衣"),
    ("只祇", "神", ""),
    ("画划", "计筹规企策", ""),
    ("俱具", "家", ""),
    ("哩里", "英海", ""),
    ("炼链", "项手铁拉锁颈铰", "条子坠锁"),
    ("覆复", "回答反重批函禀申", "电信命文"),
    ("沈沉", "深消昏浮击阴低下", "淀思没湎滞闷沦溺浊默静醉重香郁积睡寂迷船浸浮降陷痛吟稳"),
]


def opencc_table(name: str) -> dict[str, str]:
    """Return the first choice for each entry of one of OpenCC's dictionaries."""
    root = Path(str(distribution("opencc").locate_file("opencc/clib")))
    with tempfile.TemporaryDirectory() as folder:
        binary, text = root / f"share/opencc/{name}.ocd2", Path(folder, "table.txt")
        subprocess.run([root / "bin/opencc_dict", "-i", binary, "-f", "ocd2", "-o", text, "-t", "text"], check=True)
        return dict(line.split()[:2] for line in text.read_text(encoding="utf-8").splitlines())


@cache
def simplified() -> dict[str, str]:
    """Return the character that stands for each other one. Those stand for themselves."""
    steps = opencc_table("TSCharactersExt") | opencc_table("TSCharacters")
    steps |= {pair[0]: pair[1] for pair in MERGED.split()}
    for _ in range(3):
        steps = {char: steps.get(to, to) for char, to in steps.items()}
    assert all(steps.get(to, to) == to for to in steps.values())
    return {char: to for char, to in steps.items() if char != to}


@cache
def respellings() -> dict[tuple[str, str], str]:
    """Return what the doubtful character of each pair of neighbours becomes."""
    pairs = {}
    for (doubtful, meant), before, after in RESPELLED:
        pairs |= {(char, doubtful): meant for char in before} | {(doubtful, char): meant for char in after}
    # No respelling makes or unmakes the occasion for another, so a key is its own key.
    neighbours = set("".join(before + after for _, before, after in RESPELLED))
    assert neighbours.isdisjoint("".join(pair for pair, _, _ in RESPELLED))
    assert neighbours.isdisjoint(simplified())
    return pairs
