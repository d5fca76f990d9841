# This workflow has never run.
name: test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    # The tests' witnesses are Debian 12's: its bash, stty, tmux, vim and Wine.
    container: node:22-bookworm
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # test:package reads the releases.
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run
      - run: npx -y deno@2 task test:jsr

  macos:
    runs-on: macos-latest
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
      - run: deno task test:memory
      - run: deno task test:unix

  windows:
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
      - run: deno task test:memory
