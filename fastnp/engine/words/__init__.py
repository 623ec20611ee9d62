"""The second stage: makes words of atoms, by splitting clitics off or by joining characters."""
