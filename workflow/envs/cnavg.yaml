# What cnavg needs to be built. rules/environment.smk adds the script that installs it.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python >=3.11
  - pip
  - cxx-compiler
