# This workflow has never been run on GitHub. Its one command is the README's test command.
name: verify

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  verify:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        java: [17, 25]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: ${{ matrix.java }}
          cache: maven
      # The runner has Docker, so the tests would otherwise take their broker from Testcontainers, which is untried.
      - run: mvn -B --no-transfer-progress verify -Dridgelet.broker=embedded -Dridgelet.long=true
