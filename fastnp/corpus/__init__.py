"""Language data in files: treebanks and their gold phrases, dictionaries, and the encodings that they come in."""
