"""Files: the model container, treebanks, and users' documents and dictionaries."""
