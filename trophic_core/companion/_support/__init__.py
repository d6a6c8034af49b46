"""What every job needs: errors, safe writing, and where the sources are."""
