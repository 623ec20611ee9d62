"""Languages as data: a profile for each, and the roles of tags. No stage of the engine names a language."""
