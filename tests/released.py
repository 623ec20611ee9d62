"""Questions to put to a release: what a saved file answers, and what the public interface looks like.

Their answers from release 0.1.0 are in saved/answers.json and saved/interface.json. Those are a record, so never make
them again with later code. Only public names are used here, so that any release can be asked.
"""

import inspect
import json
from importlib import import_module
from pathlib import Path

import click

import fastnp

SAVED = Path(__file__).parent / "saved"

ENGLISH = [
    "the old mill of a river found a cat.",
    "The red cat, the quiet garden and a stone mill were sold to Dr. Smith's sister.",
    "We need three things: (a) a new pump, (b) two long pipes, and (c) a valve.",
    "1. Open the main valve.\n2. Check the water level.\n3) Close the lid",
    "Shopping list\n- green apples\n* brown rice\n• olive oil\n\nThe shop shuts at 5 p.m. on Fridays.",
    "3.2.1 Query Parameters\nSection 4.1(b) and § 12 of the Act apply to every tenant.",
    "IV. Results and discussion\n\nA. The first trial\nThe trial (see Fig. 2) used 40 mice.",
    "The engine [version 2.0] reads {nested (round) brackets} and <angle brackets> too.",
    "He left (the door was open and the lamp) ) stayed on ] all night.",
    "Mr. J. R. Jones of Acme Inc. met Prof. Lee in the U.S. on Jan. 5. The talks failed.",
    "Some metals, e.g. copper, zinc, etc., conduct heat well, i.e. better than wood vs. glass.",
    "I can't find the dog's bowl, and they won't say who'd moved the children's toys.",
    "It's the owners' problem; we're gonna fix the '90s boiler, y'know, and she cannot help.",
    "She said \"the old bridge\" and 'a small boat' but meant “the ferry” all along.",
    "Wait... the results?! The results -- all of them — were wrong ; , . the end",
    "*** the big sale *** ends today !!! ## prices | stock | notes ~~ old offers ^^",
    "The soft\u00adware up\u200bdate broke the\u200b net\u200cwork and the \ufeffmail ser\u200dver\u2060.",
    "The\u00a0new\u00a0policy covers 10\u202f000 workers\u2009in  two\tplants.",
    "A well-known state-of-the-art method gave long-term gains in pre- and post-war towns.",
    "The price rose 3.5% to $1,200.50, or €900, in the 2nd quarter of 2019/20.",
    "Write to help@example.org or see https://example.org/a/b?q=1 for the #launch by @team.",
    "The file src/main.c calls read_block() and std::vector in C++ and C# code.",
    "The input/output ratio and/or the R&D budget of AT&T fell by 5 km/h at 10:30.",
    "THE QUICK REPORT ON ＦＵＬＬ width letters and the café in São Paulo",
    "The party 🎉 had a cake 👩\u200d🍳 and a song :) for the guests ❤️",
    "The word Москва and the sign α stand in this English sentence.",
    "The long line was wrapped in the middle of a noun\nphrase by the old mail\r\nprogram.",
    "name      age   home town\nAnn Lee   31    New York\nBo Chen   45    Los Angeles",
    "Some <b>bold words</b>, a **strong claim**, `some code` and a [short link](page.html) &amp; more.",
    "Earlier work[1,2] and a later study (Smith et al., 2020) found no such effect.The next test did.",
    "All those other people gave her their two best books, and nobody read them.",
    " \n\t",
]
CHINESE = [
    "红色小猫找到磨坊。",
    "他买了一台新电脑，我们的老师看见了安静的花园。",
    "一、总则\n（一）本办法适用于城市供水。\n第3.2条 供水企业应当检查水表；",
    "1.打开阀门\n2、检查水位\n• 关闭盖子",
    "《红楼梦》的作者（曹雪芹）写了“大观园”【注一】和「河流」）。",
    "苹果、香蕉和橙子的价格在2019年3月5日上涨了3.5%，约为１２０元……真的吗？！",
    "他用iPhone 15和C++写了一个App，详见 https://example.org/a 的说明。",
    "红色小\u200b猫找到\ufeff磨\u200c坊，安静 花园\u3000看见河流～～",
    "這個問題的答案在圖書館裡😀。",
    "研究人员在河流旁边\n的磨坊找到三只小猫——约翰·史密斯说。",
]
TAGGED = [
    [tuple(token.split("/")) for token in sentence.split()]
    for sentence in [
        "the/DT old/JJ mill/NN of/IN a/DT river/NN found/VBD a/DT cat/NN ./.",
        "she/PRP saw/VBD a/DT red/JJ quiet/JJ stone/NN garden/NN today/NN ./.",
        "a/DT cat/NN and/CC the/DT mill/NN painted/VBD it/PRP from/IN the/DT river/NN on/RP ,/, it/PRP saw/VBD",
        "stone/NN stone/NN stone/NN stone/NN stone/NN found/VBD the/DT the/DT old/JJ",
        "many/JJ ships/NNS (/-LRB- a/DT fleet/NN )/-RRB- sank/VBD near/IN Rome/NNP",
        "",
    ]
]
UNSEGMENTED = ["银行推广区块链", "学生喜欢螺蛳粉和碳汇，政府支持AI研究3年。", "机器学习的方法"]


def _extracted(extractor, text):
    phrases = [f"{p.start}:{p.end} {p.text}|{p.head}|{p.term}" for p in extractor(text)]
    return {"phrases": phrases, "tokens": " ".join(f"{t.start}:{t.text}/{t.tag}" for t in extractor.tokens(text))}


def _pipeline_answers(pipeline):
    answers = {"lang": pipeline.lang, "tags": pipeline.tags, "kinds": pipeline.kinds}
    extractor = fastnp.Extractor(pipeline.lang, pipeline.kinds[0], pipeline=pipeline)
    for text in ENGLISH if pipeline.lang == "en" else CHINESE:
        answers[text] = _extracted(extractor, text)
    if pipeline.lang == "zh":
        segmenter = fastnp.Segmenter(pipeline=pipeline)
        for text in CHINESE:
            answers[text] |= {"words": segmenter.cut(text), "search": segmenter.cut(text, search=True)}
    return answers


def _chunker_answers(chunker):
    answers = {"tags": chunker.tags, "chunks": [chunker.chunk(tokens) for tokens in TAGGED]}
    for name in "mode", "patterns", "expression", "unmatched":
        if hasattr(chunker, name):
            answers[name] = getattr(chunker, name)
    if hasattr(chunker, "to_text") and (text := chunker.to_text()):
        answers["text"] = text
    if hasattr(chunker, "edges"):
        answers["edges"] = [chunker.edges(tokens) for tokens in TAGGED]
        answers["groups"] = [chunker.groups(tokens) for tokens in TAGGED]
    return answers


def answers(model):
    """Return, as JSON would hold it, what a loaded file says to each question that suits its kind."""
    if isinstance(model, fastnp.Pipeline):
        found = _pipeline_answers(model)
    elif isinstance(model, fastnp.HIOModel):
        concepts = [(c.word, c.known, c.count, c.mi, c.entropy, c.score, c.example) for c in model.concepts]
        rounds = [(each.outer, each.inner) for each in model.rounds]
        found = {"concepts": concepts, "rounds": rounds, "words": [model.cut(text) for text in UNSEGMENTED]}
    elif isinstance(model, fastnp.DFAMap):
        found = {"items": list(model.items())}
    elif isinstance(model, fastnp.MinimalDFA):
        found = {"keys": list(model), "states": model.num_states, "matches": model.find("taps a丁 中文 b一 top😀")}
    else:
        found = _chunker_answers(model)
    return json.loads(json.dumps({"class": type(model).__name__, **found}))


def resolve(name):
    """Return what "module:attribute.attribute" names."""
    module, _, path = name.partition(":")
    found = import_module(module)
    for attribute in path.split("."):
        found = getattr(found, attribute)
    return found


def parameters(function):
    """Return [name, kind, default] for each parameter. The default is its repr, or None if there is none."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def commands(command, name="fastnp"):
    """Yield the name of a command, and of each under it, with the flags and arguments that it takes."""
    context, taken = click.Context(command), {}
    arguments = [p for p in command.params if isinstance(p, click.Argument)]
    for p in command.params:
        flags = [f"argument {arguments.index(p)}"] if p in arguments else [*p.opts, *p.secondary_opts]
        for flag in flags:
            taken[flag] = {
                "required": p.required,
                "values": 0 if getattr(p, "is_flag", False) else p.nargs,
                "repeats": p.multiple,
                "choices": list(getattr(p.type, "choices", [])),
                "default": p.default if isinstance(p.default, str | int | float) else None,
            }
    yield name, taken
    if isinstance(command, click.Group):
        for child in command.list_commands(context):
            yield from commands(command.get_command(context, child), f"{name} {child}")
