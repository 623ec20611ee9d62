"""From paths to records: `sources` gives bytes, `decoding` makes them UTF-8, and one module reads each format."""
