#!/usr/bin/env bash
# Installs the Debian packages that a job needs: build; test, bench or fuzz, which include build; or ci.
# Uses sudo when it is not root. Where it cannot install, it lists what is missing and fails.
set -euo pipefail

packages=(g++ cmake ninja-build ccache pkg-config libboost-dev libboost-filesystem-dev libarchive-dev libisal-dev zlib1g-dev
    libxxhash-dev libsqlite3-dev libyaml-cpp-dev libfmt-dev libcli11-dev nlohmann-json3-dev libgmime-3.0-dev
    libglib2.0-dev libgumbo-dev libkainjow-mustache-dev libssl-dev libcurl4-openssl-dev libsodium-dev unar arc arj unzip)
for_tests=(doctest-dev librapidcheck-dev python3 python3-pyftpdlib python3-selenium chromium chromium-driver
    crashmail binkd multimail tmux zip curl lftp openssl strace sqlite3 tzdata vsftpd msmtp ncompress)
for_ci=(clang-format clang-tidy mypy shellcheck git dpkg-dev file)

case "${1:-build}" in
build) ;;
test) packages+=("${for_tests[@]}") ;;
ci) packages+=("${for_tests[@]}" "${for_ci[@]}") ;;
bench) packages+=(python3 crashmail zip unzip time) ;;
fuzz) packages+=(clang libclang-rt-dev python3) ;;
*)
    echo "usage: $0 [build|test|ci|bench|fuzz]" >&2
    exit 2
    ;;
esac

if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    echo "This is not Debian. Unless you have them, install your system's versions of: ${packages[*]}" >&2
    exit 0
fi

missing=()
for package in "${packages[@]}"; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
done
[ ${#missing[@]} -gt 0 ] || exit 0

as_root=()
if [ "$(id -u)" -ne 0 ]; then
    if ! command -v sudo >/dev/null || ! { sudo -n true 2>/dev/null || sudo -v; }; then
        echo "These packages are missing. As root, run: apt-get install ${missing[*]}" >&2
        exit 1
    fi
    as_root=(sudo)
fi

echo "Installing: ${missing[*]}"
# The tests start their own binkd and vsftpd on loopback. Debian's packages would start ones that listen everywhere, so
# their units are masked first.
for server in binkd vsftpd; do
    if [[ " ${missing[*]} " == *" $server "* ]] && [ -d /run/systemd/system ]; then
        "${as_root[@]}" systemctl mask "$server.service"
        echo "$server.service is masked; \"systemctl unmask $server\" undoes that."
    fi
done
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
