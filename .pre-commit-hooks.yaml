- id: relay-lint
  name: relay-lint
  description: Find wiring faults in Plotly Dash apps
  entry: relay-lint check
  language: python
  files: '\.(pyw?|ipynb|m?js|toml|lock)$|requirements[^/]*\.txt$|relay-lint-baseline\.json$'
  # A change in one file breaks callbacks in another, so the hook checks the project as CI does.
  pass_filenames: false
