# Gates each pull request against the commit it would be merged into, and each push to main against
# what main was before. Both builds are measured in turn on one runner.
name: regress

on:
  pull_request:
  push:
    branches: [main]
  workflow_dispatch:
    inputs:
      base:
        description: The revision to compare with
        default: HEAD^

permissions:
  contents: read

concurrency:
  group: regress-${{ github.event.pull_request.number || github.run_id }}
  cancel-in-progress: true

jobs:
  regress:
    # The first push of a branch has nothing before it.
    if: ${{ !github.event.created }}
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          persist-credentials: false

      # A pull request is checked out as a merge commit, whose first parent is the target branch.
      - name: Gate against the base
        env:
          BASE: >-
            ${{ inputs.base
            || (github.event_name == 'push' && !github.event.forced && github.event.before)
            || 'HEAD^' }}
        run: make regress

      - name: Show the tables
        if: ${{ !cancelled() && hashFiles('build/regress/summary.md') != '' }}
        run: cat build/regress/summary.md >>"$GITHUB_STEP_SUMMARY"

      - name: Keep the samples
        if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v7
        with:
          name: regress-results
          path: build/regress/*.json
          if-no-files-found: ignore
