name: Proviso
on: [push, pull_request]
permissions:
  contents: read

jobs:
  guard:
    runs-on: ubuntu-latest
    container: debian:12
    defaults:
      run:
        shell: bash
    env:
      # Repository variables: the git URL of Proviso, and the full hash of the commit to build.
      PROVISO_URL: ${{ vars.PROVISO_URL }}
      PROVISO_COMMIT: ${{ vars.PROVISO_COMMIT }}
      PROVISO_HOME: /opt/proviso
    steps:
      - uses: actions/checkout@v4
      - id: cache
        uses: actions/cache/restore@v4
        with:
          path: ${{ env.PROVISO_HOME }}
          key: proviso-${{ runner.arch }}-${{ vars.PROVISO_COMMIT }}
      - name: Build Proviso
        if: steps.cache.outputs.cache-hit != 'true'
        run: |
          : "${PROVISO_URL:?set this repository variable}" "${PROVISO_COMMIT:?set this repository variable}"
          command -v git || { apt-get update && apt-get install --yes git ca-certificates; }
          source=$(mktemp -d)
          git clone "$PROVISO_URL" "$source"
          git -C "$source" checkout "$PROVISO_COMMIT"
          "$source/scripts/package"
          mkdir -p "$PROVISO_HOME"
          tar -C "$PROVISO_HOME" --strip-components=1 -xf "$source"/build/proviso-*.tar.gz
      # The program is kept even if the paper then fails.
      - if: steps.cache.outputs.cache-hit != 'true'
        uses: actions/cache/save@v4
        with:
          path: ${{ env.PROVISO_HOME }}
          key: ${{ steps.cache.outputs.cache-primary-key }}
      - name: Guard the paper
        run: |
          projects=$(find . -name proviso.toml)
          while IFS= read -r project; do
            "$PROVISO_HOME/bin/proviso" guard --format github "${project:-proviso.toml}"
          done <<<"$projects"
