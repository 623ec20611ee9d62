"""The rarity of words in general language."""

from fastnp import term_key
from fastnp.terms.prior import STEP, UNLISTED, general_language, rarities, rarity


def test_rarer_words_have_greater_rarities():
    assert rarity("the") < rarity("network") < rarity("photovoltaic") < rarity("qzxwvq") == UNLISTED
    assert rarity("的") < rarity("方法") < rarity("光伏") < UNLISTED
    assert max(general_language().steps) * STEP < UNLISTED


def test_the_spellings_of_a_key_share_a_rarity():
    for word in ("Networks", "analyses", "CHILDREN", "café"):
        assert [rarity(word)] == rarities(term_key(word)) != [UNLISTED]


def test_han_is_cut_into_words():
    assert rarities(term_key("GPU計算方法")) in ([rarity("gpu"), rarity("计算方法")], rarities("gpu 计算 方法"))
    assert rarities("我们的国家") == [rarity("我们"), rarity("的"), rarity("国家")]
    assert rarities("") == []
