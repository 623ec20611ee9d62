"""From many sentences to terms: the co-occurrence graph, C-value, and Chinese word discovery."""
