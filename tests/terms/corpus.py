"""Made-up Chinese: known words in random order, with some words that the dictionary lacks among them."""

import random

KNOWN = """
    研究 发展 技术 公司 市场 产品 学生 老师 城市 国家 问题 方法 系统 数据 网络 服务 管理 工作 生活 时间 历史 文化
    经济 社会 科学 教育 医院 银行 政府 企业 建设 支持 使用 讨论 介绍 分析 推广 了解 喜欢 关注 机器 学习 的 和 在
""".split()  # noqa: SIM905
NEW = ["区块链", "碳汇", "机器学习", "螺蛳粉"]


def sentences(count=600, seed=0, new=NEW):
    rng = random.Random(seed)
    made = []
    for _ in range(count):
        words = rng.choices(KNOWN, k=rng.randrange(3, 9))
        words.insert(rng.randrange(len(words) + 1), rng.choice(new))
        made.append("".join(words) + "。")
    return made
