"""What makes a keyphrase in Chinese. lang/en/keyphrases.py says where the weights come from."""

LINKS = "的"
# They modify the verb that follows, but a tagger takes them for the last noun of its subject: 产量同比增长.
ADVERBIALS = """
    同比 环比 環比 日前 近日 近期 此前 当日 當日 当天 當天 今日 昨日 今年 去年 明年 近年 近年来 近年來 如今
"""
GENERIC_WORDS = """
    研究 方法 分析 结果 结论 目的 问题 影响 作用 应用 意义 进展 现状 探讨 探析 初探 思考 综述 关系 过程 情况 方面
    基础 条件 特点 特征 措施 水平 效果 程度 能力 变化 发展 设计 本文 文章 作者 笔者 记者 我国 国内 国内外 患者
    对照组 对照 实验 试验 观察 比较 差异 依据 参考 建议 原因 内容 方式 治疗组 观察组 实验组
    系统 技术 模型 结构 理论 体系 机制 方案 原理 模式 工艺 功能 工作 途径 角度 视角 优点 缺点 手段 思路 前景 状况
    新 新型 主要 重要 有效 相关 基本 一定 具体 良好 较 高 大 实际 传统 常规 不同 重大 巨大 广泛 明显 显著 合理 一般 现有
"""
WEIGHTS = {
    "repeated": 0.8,
    "independent": 8.3,
    "wholes": 4.4,
    "first_in_phrase": 2.0,
    "before_bracket": 6.3,
    "before_content": -2.5,
    "lateness": -3.6,
    "in_title": 5.5,
    "least_rarity": 1.6,
    "generic": -3.4,
    "two_words": 2.2,
    "few_syllables": -5.5,
    "some_syllables": 3.6,
    "extra_syllables": -2.4,
    "ends_in_character": -4.7,
    "widespread": -1.5,
    "repetition": 3.0,
    "echo": 1.0,
    "variant": 2.0,
}
