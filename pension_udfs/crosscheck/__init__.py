"""Our figures against other people's files: comparing, filling in, and explaining a change."""
