"""Gets the text of a document: its included files and macros, from below the root only."""
