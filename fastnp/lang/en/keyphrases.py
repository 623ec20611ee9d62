"""What makes a keyphrase in English.

terms/keyphrases/scoring.pxi defines the features, and `python -m bench.keyphrase_weights` fits their weights.
"""

LINKS = "of"
HONORIFICS = "mr mr. mrs mrs. ms ms. dr dr."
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
    "unit_frequency": 2.8,
    "independent": 4.5,
    "wholes": 2.4,
    "ever_whole": 6.4,
    "before_bracket": 2.4,
    "before_link": -2.5,
    "after_preposition": 3.8,
    "lateness": -1.9,
    "lateness_if_long": -0.4,
    "least_rarity": 3.6,
    "most_rarity": 1.6,
    "generic": -3.5,
    "letters": 4.9,
    "one_word": -5.7,
    "extra_syllables": -1.4,
    "listing": -4.5,
    "attested": 2.2,
    "widespread": -1.2,
    "repetition": 3.0,
    "echo": 5.0,
    "variant": float("inf"),
}
