repos:
  - repo: local
    hooks:
      - id: proviso
        name: proviso guard
        entry: .githooks/pre-commit
        language: script
        pass_filenames: false
        always_run: true
