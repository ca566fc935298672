#!/usr/bin/env bash
# Installs what the tests need, builds them and runs them all. Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."

tools/install-deps.sh test
tools/build.sh -DQWKHUB_TESTS=ON "$@"
cmake --build build --parallel "$(nproc)"
ctest --test-dir build --parallel "$(($(nproc) + 1))" --output-on-failure --no-tests=error
