name: Test and publish

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.14"]  # the oldest and the newest that the README promises
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - name: Install the programs that the tests need, and run them all
        run: .ci/run

  # Once, in the repository's settings, set the source of Pages to "GitHub Actions".
  publish:
    if: github.event_name == 'push'
    needs: test
    runs-on: ubuntu-latest
    timeout-minutes: 30
    concurrency: pages
    permissions:
      contents: write  # for the branch that Colab opens
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Install TeX
        run: |
          sudo apt-get update -qq
          python3 -c "import tasks; print(tasks.TEX_PACKAGES)" |
            xargs sudo apt-get install -y -qq --no-install-recommends
      - name: Build the pages and the PDF
        run: |
          python3 tasks.py pdf
          python3 tasks.py book --stored
          cp _build/fuzzy-forecasting.pdf _build/html
      - name: Push the chapters' copies for Colab
        run: .github/push-colab-copies
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html
      - id: deployment
        uses: actions/deploy-pages@v5
