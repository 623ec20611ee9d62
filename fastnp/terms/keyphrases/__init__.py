"""What one document is about: its index entries, ranked by a short formula."""
