# conda supplies Python; the packages and their versions come from pyproject.toml and constraints.txt.
name: trophic
channels: [conda-forge]
dependencies:
  - python=3.11
  - pip
  - pip:
      - -c constraints.txt
      - -e .[pdf,lab,dev,dask]
