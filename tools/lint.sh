#!/usr/bin/env bash
# Checks the layout and the format of all C++, then runs clang-tidy on it, shellcheck on the scripts and mypy on the Python tools.
# It reads the build that tools/test.sh configures.
set -euo pipefail
cd "$(dirname "$0")/.."

tests/check-layout
git ls-files -z '*.cpp' '*.hpp' | xargs -0 clang-format --dry-run --Werror
mapfile -t scripts < <(git grep -l '^#!/usr/bin/env bash')
shellcheck "${scripts[@]}"
mapfile -t python_tools < <(git grep -lE '^#!/usr/bin/(env )?python3' -- tools tests/check-layout)
MYPYPATH=tools mypy --strict --scripts-are-modules --cache-dir build/mypy --ignore-missing-imports \
    --allow-untyped-calls "${python_tools[@]}"
sed -n 's/^ *"file": "\(.*\)",\?$/\1/p' build/compile_commands.json | grep -v '/generated/' |
    xargs -d '\n' -n 1 -P "$(nproc)" clang-tidy --quiet -p build --extra-arg=-Wno-unknown-warning-option \
        --extra-arg=-Wno-everything 2> >(grep -v ' warnings\? generated' >&2)
