"""Sets of strings as minimal acyclic automata. A set has three forms, each for one kind of work:

    _table   arcs in code-point order: what building yields, and what listing and set algebra read
    _packed  a double array: what look-ups walk, and what a file holds
    _graph   linked states: what `add` and `discard` edit

`_core` moves a set between them on demand. `dfa` and `mapping` are the public faces, and each query that is more
than one walk has a module of its own: `_lookup`, `_search`, `_fuzzy`, `_algebra`. `_build` makes a table of keys in
any order, and `_runs` keeps in marisa tries those that exceed its memory.
"""
