"""The first stage: cuts a text into sentences of atoms, and matches users' words."""
