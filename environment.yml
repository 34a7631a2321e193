# For conda and Binder:  conda env create -f environment.yml
name: fuzzy-forecasting
channels:
  - conda-forge
dependencies:
  - python=3.12
  - pip
  - pip:
      - -r requirements.txt
      - -e .
