"""What there is: the notebooks, their parameters and claims, and requests to run them."""
