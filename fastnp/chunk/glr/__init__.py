"""The probabilistic GLR parser, and its grammars."""
