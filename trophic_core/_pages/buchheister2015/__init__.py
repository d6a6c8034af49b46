"""The names that released notebooks import. New code uses `papers.buchheister2015`."""
