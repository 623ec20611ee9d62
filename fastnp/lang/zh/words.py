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
