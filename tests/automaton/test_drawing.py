from xml.etree import ElementTree

from hypothesis import given

from fastnp import MinimalDFA
from tests.automaton import strategies

SVG = "{http://www.w3.org/2000/svg}"


def test_dot_keeps_awkward_characters_as_text():
    assert MinimalDFA(['"', "\\", "&", "\n", "\ud800", "ab"]).to_dot().splitlines()[5:] == [
        "  2 [shape=doublecircle];",
        r'  0 -> 2 [label="U+000A \" &amp; \\ U+D800"];',
        '  0 -> 1 [label="a"];',
        '  1 -> 2 [label="b"];',
        "}",
    ]


@given(strategies.key_lists)
def test_a_small_automaton_draws_each_state_apart(keys):
    dfa = MinimalDFA([*keys, "<&"])
    if dfa.num_states > 60:
        assert dfa._repr_svg_() is None
        return
    picture = ElementTree.fromstring(dfa._repr_svg_().encode())
    assert len({(circle.get("cx"), circle.get("cy")) for circle in picture.iter(SVG + "circle")}) == dfa.num_states
    assert any("<" in text.text for text in picture.iter(SVG + "text"))
