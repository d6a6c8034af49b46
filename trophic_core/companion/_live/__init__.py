"""`trophic serve`: the built book over HTTP, with panels that rerun its notebooks."""
