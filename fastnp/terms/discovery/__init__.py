"""New Chinese words, by Viterbi-C and Viterbi-S and validation."""
