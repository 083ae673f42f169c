name: relay-lint
description: Find wiring faults in Plotly Dash apps, and show them as annotations
branding:
  icon: git-merge
  color: blue

inputs:
  paths:
    description: Files and folders to check, one on each line
    default: .
  format:
    description: text, concise, json, github, gitlab, junit or sarif
    default: github
  args:
    description: More flags for `relay-lint check`, separated by spaces
    default: ""

runs:
  using: composite
  steps:
    - name: Build relay-lint
      shell: bash
      run: |
        cd "$(mktemp -d)"
        node "$GITHUB_ACTION_PATH/scripts/stage.js" .
        npm ci --ignore-scripts --include=dev --no-audit --no-fund
        node scripts/build.js --no-types
        cp -R dist "$GITHUB_ACTION_PATH"
    # The inputs come in through the environment, so that the shell never reads them as code.
    - name: Check
      shell: bash
      env:
        LINT_PATHS: ${{ inputs.paths }}
        LINT_FORMAT: ${{ inputs.format }}
        LINT_ARGS: ${{ inputs.args }}
      run: |
        set -o noglob
        command=(check --format "$LINT_FORMAT" $LINT_ARGS --)
        while IFS= read -r path; do
          if [ -n "$path" ]; then command+=("$path"); fi
        done <<< "$LINT_PATHS"
        node "$GITHUB_ACTION_PATH/bin/relay-lint.js" "${command[@]}"
