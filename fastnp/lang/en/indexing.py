"""What English puts in no index, and the words by which its phrases combine."""

# Not "first", "least" or "multiple", which begin terms: first aid, least squares, multiple sclerosis.
_QUANTIFIERS = """
    all another any both certain each either enough every few fewer latter less many more most much neither numerous
    other others own particular same several some such various entire previous following above below aforementioned
    additional different similar only just even also very quite rather really too so as about almost nearly
    approximately roughly exactly
"""
_PRONOUNS = """
    anybody anyone anything everybody everyone everything nobody none nothing somebody someone something one ones
    anywhere everywhere nowhere somewhere here there today tomorrow yesterday tonight else
"""
_EMPTY_NOUNS = """
    amount amounts aspect aspects bit bunch case cases couple detail details example examples fact facts kind kinds
    lot lots majority manner matter means moment number numbers part parts place places plenty reason reasons
    respect rest sense sort sorts stuff thing things time times use variety way ways
"""
# A query has no chunker to leave these out.
_QUERY_WORDS = """
    am are is was were be been being do does did have has had can could may might must shall should will would not
    how what when where which who why please vs
"""
STOP_WORDS = " ".join([_QUANTIFIERS, _PRONOUNS, _EMPTY_NOUNS, _QUERY_WORDS])
LINKS = "of"
ACTION_ENDINGS = "ion ing ent sis age val sal nce ity ure ery ign rol rch ncy"
LIST_CLOSERS = "etc etc. al."
