"""A model's independent tasks, run in parallel and stored as they finish."""
