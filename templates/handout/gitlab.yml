test:
  image: rust:latest
  timeout: 15 minutes
  variables:
    TME_JUNIT: junit.xml
  script:
    - cargo test --no-fail-fast
  artifacts:
    when: always
    reports:
      junit: junit.xml
