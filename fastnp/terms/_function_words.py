"""The function words of Chinese, in both scripts. No new word may be a term with one of these beside it."""

import re

_PARTICLES = "的 了 着 著 之 等 们 們 吗 嗎 呢 吧 啊 所"
_CONJUNCTIONS = """
    和 与 與 及 或 并 並 且 而 但 则 則 若 如 即 或者 以及 及其 并且 並且 而且 但是 如果 因为 因為 所以 因此 虽然 雖然
    否则 否則 然后 然後 例如 比如 以便 从而 從而 还是 還是 即使 只要 只有 无论 無論 不仅 不僅 同时 同時
"""
_PREPOSITIONS = """
    在 于 於 从 從 向 对 對 把 将 將 由 为 為 以 按 给 給 到 至 因 让 讓 使 对于 對於 关于 關於 由于 由於 根据 根據
    按照 依照 通过 通過 为了 為了 作为 作為 用于 用於 属于 屬於 除了 随着 隨著 当 當
"""
_POSTPOSITIONS = "时 時 后 後 中 内 內 上 下 以上 以下 以内 以內 以外 之间 之間 之前 之后 之後 之一 以后 以後 以来 以來"
_PRONOUNS = """
    我 你 您 他 她 它 其 这 這 那 该 該 此 各 每 某 本 我们 我們 你们 你們 他们 他們 它们 它們 自己 这个 這個 这些 這些
    这种 這種 这样 這樣 那些 一个 一個 一些 一种 一種 每个 每個 各种 各種 其他 其它 其中 所有 任何 什么 什麼 如何 是否
    上述 下列 如下 有关 有關 相关 相關 相应 相應 某个 某些 多个 多個 两个 兩個 另 另一 另外 多少 几个 幾個
    同一 更多
"""
_AUXILIARIES = """
    是 有 要 应 應 可 能 会 會 须 須 需 请 請 可以 应当 應當 应该 應該 必须 必須 需要 能够 能夠 可能 不得 不能 不会 不會
    不是 就是 没有 沒有 具有 进行 進行 予以 给予 給予 成为 成為 包括 是指 为例 為例 如需 不到
"""
_ADVERBS = """
    不 没 沒 未 也 都 就 还 還 又 再 才 已 很 更 最 较 較 太 越 过 過 仅 僅 只 均 仍 已经 已經 正在 非常 更加 一直
"""

# These are as often part of a word on one side: 派出所 and 委员会, but 中纪委 and 后处理.
_MAY_END_A_WORD = "所 会 會 能 本"
_MAY_START_A_WORD = "中 内 內 上 下 后 後 时 時 可 不 再 最 未 太 越 过 過"

_ALL = " ".join([_PARTICLES, _CONJUNCTIONS, _PREPOSITIONS, _POSTPOSITIONS, _PRONOUNS, _AUXILIARIES, _ADVERBS])
FUNCTION_WORDS = frozenset(_ALL.split())
NEVER_FIRST = FUNCTION_WORDS - frozenset(_MAY_START_A_WORD.split())
NEVER_LAST = FUNCTION_WORDS - frozenset(_MAY_END_A_WORD.split())

# 和平 and 目的 are words, so two characters may hold a function word. These forms are phrases at any length.
_ONE_CHARACTER = "".join(sorted(word for word in FUNCTION_WORDS if len(word) == 1))
_DEGREE = "[较較更最太过過越极極很]|特别|特別"
_GRADABLE = "[大小多少高低长長短快慢好差早晚忙]"
PHRASE_FORM = re.compile(
    "^[每某该該这這它你您很也但凡]"  # 每张表
    "|[于於在]$"  # 晚于
    f"|^[{_ONE_CHARACTER}]{{2}}$"  # 都是
    f"|(?:{_DEGREE}){_GRADABLE}$"  # 较小, 速度太慢
)

# Neighbours that show a word's class: a noun follows 的, while a verb or adjective has one of the others beside it.
BEFORE_NOUN = "的"
BEFORE_VERB = "不没沒未也都就还還又再才已很更最较較要能可应應地并並"
AFTER_VERB = "了着著过過"
COUNTING = "一二三四五六七八九十百千万萬两兩几幾第"

# With a number such as 2A or S1 after it, one of these points to a part of the document.
LABELS = frozenset(
    """
    annex appendix article chapter eq equation fig figs figure page paragraph section step table 图 表 式 附录 附件
    """.split()  # noqa: SIM905
)
