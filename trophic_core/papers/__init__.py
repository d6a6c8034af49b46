"""What the notebooks of one paper share: its experiments, its plots and its tests of claims."""
