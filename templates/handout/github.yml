name: Tests
on: [push, pull_request]
permissions:
  contents: read
jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v5
      - run: rustup update stable --no-self-update
      # Failures become annotations, and the marks the run's summary.
      - run: cargo test --no-fail-fast
        env:
          TME_JUNIT: junit.xml
      - uses: actions/upload-artifact@v6
        if: always()
        with:
          name: results
          path: junit.xml
