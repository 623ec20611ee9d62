"""A stage after the last, for an index or a query: from base phrases to all that someone might search for."""
