"""The closed lists of words behind the rules for tokens, sentence breaks and terms. Case is ignored."""

# Abbreviations, without their full stop. A title never ends a sentence.
TITLES = """
    adm amb atty brig capt cmdr col cpl dr drs fr ft gen gov hon insp lt maj messrs mlle mme mr mrs ms msgr mt pres prof
    pvt rep reps rev sen sens sgt st supt cf viz vs e.g i.e
"""
ABBREVIATIONS = """
    al approx assn ave bldg blvd bros cie co corp cos dept esp esq etc govt ibid inc incl intl jr ltd mfg pte pty rd sr
    univ jan feb apr aug sep sept oct nov dec tues thurs
    ala ariz calif colo conn fla ga kan ky md mich minn mont neb nev okla tenn va vt wis wyo
"""
# These are abbreviations only before a number: "No. 5", but "I said no."
BEFORE_NUMBERS = "art ca ch chap eq eqs ext fig figs jul jun mar no nos op para pp ref refs sec tab tel ver vol vols"

# With a capital, these almost always begin a sentence.
STARTERS = """
    a after all also although an and as at because before both but by each for from he her here his how however i if
    in it its many meanwhile most my no now on once one our she since so some such that the their then there these they
    this those though thus to under we what when where which while who why with yet you your
"""
# No heading or list item ends with one of these, and English prose is full of them.
CONNECTIVES = """
    a an and are as at be been between but by for from had has have her his in into is its my of on or our than that
    the their these this to was were which whose will with would your
"""

# Chinese units that make a date or a time of the numeral before them, which then stays in a term.
CALENDAR_UNITS = "年 月 日 号 时 点 年代 年度 世纪 月份 季度"
