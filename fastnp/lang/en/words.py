"""English's closed lists of words. profile.py says what each is for."""

import os

# Files of format version 1 hold no lists and are run with these, so these never change.
FIRST_SCANNER_LISTS = {
    "titles": """
        adm amb atty brig capt cmdr col cpl dr drs fr ft gen gov hon insp lt maj messrs mlle mme mr mrs ms msgr mt pres
        prof pvt rep reps rev sen sens sgt st supt cf viz vs e.g i.e
    """,
    "abbreviations": """
        al approx assn ave bldg blvd bros cie co corp cos dept esp esq etc govt ibid inc incl intl jr ltd mfg pte pty rd
        sr univ jan feb apr aug sep sept oct nov dec tues thurs ala ariz calif colo conn fla ga kan ky md mich minn mont
        neb nev okla tenn va vt wis wyo
    """,
    "before_numbers": """
        art ca ch chap eq eqs ext fig figs jul jun mar no nos op para pp ref refs sec tab tel ver vol vols
    """,
    "starters": """
        a after all also although an and as at because before both but by each for from he her here his how however i if
        in it its many meanwhile most my no now on once one our she since so some such that the their then there these
        they this those though thus to under we what when where which while who why with yet you your
    """,
    "connectives": """
        a an and are as at be been between but by for from had has have her his in into is its my of on or our than that
        the their these this to was were which whose will with would your
    """,
}
FIRST_LISTS = {
    **FIRST_SCANNER_LISTS,
    "enclitics": "'s 'd 'm 're 've 'll n't",
    "letter_words": "a i u",
    "stressed_initials": "t",
}

SCANNER_LISTS = {
    **FIRST_SCANNER_LISTS,
    "lettered": """
        annex appendix area array axis blood block building category chapter class clause column complex concourse
        condition cyclin drive exhibit factor figure form formula gate generation grade group hemophilia hepatitis
        influenza item key kinase letter level line list lot matrix medicare node option panel part phase plan platform
        point product protein ring room round row sample schedule section series set site size stage step subunit suite
        table terminal tier type unit variant vector version vitamin wing zone
    """,
    "sure_starters": """
        a also although but he her his however i it its my our she the their there these they this we you your
    """,
    "measures": """
        billion million thousand trillion percent inch inches foot feet mile miles meter meters metre metres liter
        liters litre litres gallon gallons quart quarts cup cups pound pounds ounce ounces ton tons tonne tonnes acre
        acres carat volt volts watt watts amp amps ghz mhz khz gbps mbps gbit mbit mah kwh megapixel magnitude star
        stars hour hours minutes seconds days weeks months years times degrees channel surround turbo diesel
    """,
    # Not those that spell another word, as "its", "were" and "well" do.
    "contractions": """
        ain't aren't can't couldn't didn't doesn't don't hadn't hasn't haven't isn't mustn't needn't shouldn't wasn't
        weren't won't wouldn't i'm i've you're you've you'll you'd they're they've they'll they'd we've he's she's it'll
        that's what's there's here's where's who's could've should've would've
    """,
}
LISTS = {**FIRST_LISTS, **SCANNER_LISTS, "articles": "a an the"}

# train/recipe/common_words.py writes this file.
COMMON_WORDS_PATH = os.path.join(os.path.dirname(__file__), "common-words.u32")
with open(COMMON_WORDS_PATH, "rb") as _file:
    COMMON_WORDS = _file.read()
