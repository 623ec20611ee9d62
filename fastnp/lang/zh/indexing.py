"""What Chinese puts in no index, in both scripts."""

_QUANTIFIERS = """
    一些 一定 一切 所有 全部 许多 許多 很多 不少 大量 少量 多数 多數 少数 少數 若干 各种 各種 各类 各類 多种 多種 其他
    其它 其余 其餘 有些 某些 部分 大部分 整个 整個 不同 相同 同一 相关 相關 有关 有關 相应 相應 上述 下列 以下 以上
    如下 此类 此類 更多 大多数 大多數 绝大多数 絕大多數
"""
_EMPTY_NOUNS = """
    东西 東西 事 事情 时 時 时候 時候 方面 情况 情況 样子 樣子 地方 人 人们 人們 大家 例子 内容 內容 方式 程度 过程
    過程 本文 文中 今天 明天 昨天 现在 現在 目前 当时 當時 以前 以后 以後 之前 之后 之後 之间 之間 之一 其中 同时 同時
    上 下 中 里 裡 内 內 外 前 后 後 上面 下面 里面 裡面 外面 前面 后面 後面 这里 這裡 那里 那裡
"""
# A query has no chunker to leave these out.
_QUERY_WORDS = """
    是 有 了 吗 嗎 呢 吧 啊 要 能 会 會 可以 很 怎么 怎麼 怎样 怎樣 怎么样 怎麼樣 如何 为什么 為什麼 什么 什麼 请问
    請問
"""
STOP_WORDS = " ".join([_QUANTIFIERS, _EMPTY_NOUNS, _QUERY_WORDS])
LIST_CLOSERS = "等 等等"
