"""The names that notebooks of the first release import. New ones use `papers.vanleeuwen2012`."""
