"""Member files to cohorts."""
