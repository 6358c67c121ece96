# For conda and Binder. A test keeps this list the same as the one in pyproject.toml.
name: fssi
channels:
  - conda-forge
dependencies:
  - python>=3.11,<3.14
  - ipykernel>=6.29
  - ipywidgets>=8.1
  - jupyterlab>=4.7
  - lark>=1.2
  - matplotlib>=3.10.7
  - mpmath>=1.3
  - numpy>=2.0
  - openpyxl>=3.1
  - psutil>=5.9.4
  - scipy>=1.15
  - segno>=1.6
  - sympy>=1.13
  - voila>=0.5.13,<0.6
  - pip
  - pip:
      - .
