# The quick checks of .ci/run, with the same tools. After `python run.py test` has made .venv, activate it and run
# `pre-commit install`. Commit with it active.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: ruff check --fix --force-exclude
        language: system
        types: [python]
      - id: ruff-format
        name: ruff format
        entry: ruff format --force-exclude
        language: system
        types: [python]
      - id: mypy
        name: mypy
        entry: mypy
        language: system
        types: [python]
        pass_filenames: false
      - id: lint-imports
        name: import layers
        entry: lint-imports
        language: system
        files: ^(deploy_core/.*\.py|pyproject\.toml)$
        pass_filenames: false
