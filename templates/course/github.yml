name: Check the course
on: [push, pull_request]
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - run: rustup update stable --no-self-update
      - run: cargo install --locked --git "${TME_GIT:?set the variable TME_GIT to the git URL of tme}" tme-grader
        env:
          TME_GIT: ${{ vars.TME_GIT }}
      - run: tme check
