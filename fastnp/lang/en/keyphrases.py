"""What makes a keyphrase in English. `python -m bench.keyphrase_weights` fits the weights."""

LINKS = "of"
# Words with which a text speaks of itself, or praises, and which seldom say what it is about.
GENERIC_WORDS = """
    approach approaches article author authors paper papers study studies result results work problem problems issue
    issues method methods technique techniques conclusion conclusions section figure fig fig. table eq eq. equation
    question questions effect effects role importance advantage advantages purpose aim goal idea experiment experiments
    year years day days week weeks month months monday tuesday wednesday thursday friday saturday sunday
    new novel proposed present current recent important main major good better best simple efficient effective possible
    significant key specific existing typical corresponding given first second third last next further
"""
WEIGHTS = {
    "frequency": 3.0,
    "one_unit_frequency": -3.6,
    "name_frequency": 0.6,
    "unit_frequency": 2.8,
    "independent": 4.0,
    "wholes": 1.8,
    "ever_whole": 8.7,
    "before_bracket": 2.9,
    "before_link": -4.0,
    "lateness": -1.4,
    "lateness_if_long": -0.8,
    "first_rarity": 1.6,
    "least_rarity": 3.6,
    "generic": -3.5,
    "letters": 5.0,
    "one_word": -3.9,
    "extra_syllables": -0.8,
    "attested": 2.0,
    "widespread": -4.0,
    "repetition": 3.0,
}
