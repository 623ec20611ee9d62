"""Tag patterns in a minimal automaton, and tag expressions."""
