# For conda and Binder. A test keeps this list the same as the one in pyproject.toml.
name: fssi
channels:
  - conda-forge
dependencies:
  - python=3.12  # one version, because Binder's repo2docker ignores a range
  - anywidget>=0.9.18
  - ipykernel>=6.29
  - ipython>=8.20
  - ipywidgets>=8.1
  - jinja2>=3.1
  - jupyter_client>=8.6
  - jupyter_core>=5.7
  - jupyter_server>=2.19
  - jupyterlab>=4.7
  - lark>=1.2
  - matplotlib>=3.10.7
  - mpmath>=1.3
  - nbclient>=0.10
  - nbformat>=5.10
  - numpy>=2.0
  - openpyxl>=3.1
  - psutil>=5.9.4
  - scipy>=1.15
  - segno>=1.6
  - sympy>=1.13
  - tornado>=6.4
  - tqdm>=4.66
  - traitlets>=5.14
  - voila>=0.5.13,<0.6
  - pip
  - pip:
      - .
