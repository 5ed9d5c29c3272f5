check:
  image: rust:latest
  timeout: 30 minutes
  script:
    - cargo install --locked --git "${TME_GIT:?set the variable TME_GIT to the git URL of tme}" tme-grader
    - tme check
