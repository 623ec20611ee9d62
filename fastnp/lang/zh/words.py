"""Chinese's closed lists of words. profile.py says what each is for."""

from fastnp.lang.en import words as english

# Files of format version 1 hold no lists and are run with these, so these never change. Chinese text is full of
# English, and with English's lists one scan serves both languages.
FIRST_LISTS = {
    **english.FIRST_SCANNER_LISTS,
    "calendar_units": "年 月 日 号 时 点 年代 年度 世纪 月份 季度",
    "ordinal_prefixes": "第",
    "demonstratives": "这 那 哪 该 此 其",
    "trailers": "等",
}
LISTS = {
    **FIRST_LISTS,
    **english.SCANNER_LISTS,
    "trailers": "等 等等",
    "grade_units": "级 维 阶 等 线 星 星级 手 代 期 审 相 极 芯 核 缸 驱 轮 角 年级 进制 寸 英寸",
    "graded_nouns": "函数 方程 方程式 方程组 不等式 多项式 曲线 曲面 样条 根式 项 方 能源 电池 回归 运算符",
    "degree_units": "次 元",
    "grade_numerals": "二",
}
COMMON_WORDS = english.COMMON_WORDS
