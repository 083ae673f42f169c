- id: relay-lint
  name: relay-lint
  description: Find wiring faults in Plotly Dash apps
  entry: relay-lint check
  language: python
  # pre-commit matches no deleted file, and an asset or any requirements file can change a finding.
  always_run: true
  # A change in one file breaks callbacks in another, so the hook checks the project as CI does.
  pass_filenames: false
