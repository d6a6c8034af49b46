"""What downloaded notebooks of the first release import. New code uses `papers.herendeen2004`."""
