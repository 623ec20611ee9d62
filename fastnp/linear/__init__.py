"""The linear models under the segmenter, the taggers and the perceptron chunkers.

A stage describes a sentence as columns of 32-bit values, one value a token. A template names up to four cells
around a token; their values hash to a feature, and the feature to its row of 8-bit weights.
"""
