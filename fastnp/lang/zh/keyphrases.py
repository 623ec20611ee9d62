"""What makes a keyphrase in Chinese. lang/en/keyphrases.py explains the names."""

LINKS = "的"
GENERIC_WORDS = """
    研究 方法 分析 结果 结论 目的 问题 影响 作用 应用 意义 进展 现状 探讨 探析 初探 思考 综述 关系 过程 情况 方面
    基础 条件 特点 特征 措施 水平 效果 程度 能力 变化 发展 设计 本文 文章 作者 笔者 记者 我国 国内 国内外 患者
    对照组 对照 实验 试验 观察 比较 差异 依据 参考 建议 原因 内容 方式
    新 新型 主要 重要 有效 相关 基本 一定 具体 良好 较 高 大 实际 传统 常规
"""
WEIGHTS = {
    "frequency": 3.0,
    "unit_frequency": -1.1,
    "independent": 4.4,
    "wholes": 3.2,
    "first_in_phrase": 2.2,
    "last_in_phrase": 1.6,
    "lateness": -2.6,
    "in_title": 4.3,
    "least_rarity": 2.5,
    "generic": -2.4,
    "two_words": 3.6,
    "two_syllables": -4.3,
    "four_syllables": 2.3,
    "extra_syllables": -1.7,
    "attested": 2.0,
    "widespread": -4.0,
    "repetition": 2.0,
}
