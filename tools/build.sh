#!/usr/bin/env bash
# Installs what the build needs and builds build/qwkhub, optimised. Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."

tools/install-deps.sh build
launcher=$(command -v ccache || true)
cmake -S . -B build -G Ninja -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_COMPILER_LAUNCHER="$launcher" --log-level=WARNING "$@"
cmake --build build --parallel "$(nproc)" --target qwkhub
