"""Fuzzing of everything that fastnp parses. docs/hardening.md says how to run it.

Each module of `targets` has `seeds()`, the inputs to start from, and `check(data)`, which raises on a finding. It may
have `PIECES`, strings worth inserting, and `mutate`, which replaces the fuzzer's own mutation.
"""

TARGETS = ("container", "treebanks", "grammars", "expressions", "dictionaries", "documents", "text", "markup")
