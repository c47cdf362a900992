name: Conditions
on: [push, pull_request]
permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    container: debian:12
    defaults:
      run:
        shell: bash
    env:
      # Repository variables: the git URL of Proviso, and the commit to build.
      PROVISO_URL: ${{ vars.PROVISO_URL }}
      PROVISO_COMMIT: ${{ vars.PROVISO_COMMIT }}
    steps:
      - run: apt-get update && apt-get install --yes git ca-certificates
      - uses: actions/checkout@v4
      - name: Build Proviso
        run: |
          git clone "$PROVISO_URL" /opt/proviso
          git -C /opt/proviso checkout "$PROVISO_COMMIT"
          /opt/proviso/scripts/build proviso
      - name: Check every condition
        run: |
          shopt -s globstar
          /opt/proviso/build/proviso check --format github -- **/*.cond
