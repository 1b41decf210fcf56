name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # The script installs Debian's packages, some of which Ubuntu lacks.
    container: debian:12
    timeout-minutes: 30
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates curl git libicu72 bzip2 python3
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: mamba-org/setup-micromamba@v2
      # Tests compare with public data that is not part of this repository. CONTRIBUTING.md says how to provide it.
      - uses: actions/checkout@v4
        with:
          repository: ${{ vars.SHARED_DATA_REPOSITORY }}
          path: shared-data
      - run: mv shared-data ../shared
      - run: .ci/run
