"""From characters to an analysis, in one compiled call: scan, make words, tag, chunk, finish."""
