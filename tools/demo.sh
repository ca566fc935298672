#!/usr/bin/env bash
# Builds qwkhub, sets up four hubs in a scratch folder, passes mail between them and shows what arrived.
#
#     ALPHA --QWK-- CENTRAL --QWK-- BETA
#                      |
#                      +--Fido echomail and GroupMail-- DELTA
#
# It fails unless every hub ends with every post once. With QWKHUB set, it uses that program and builds nothing.
set -euo pipefail
cd "$(dirname "$0")/.."
[ -n "${QWKHUB:-}" ] || tools/build.sh
program=$(realpath "${QWKHUB:-build/qwkhub}")

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
shopt -s nullglob

hubs=(central alpha beta delta)
at() { "$program" -c "$1/qwkhub.yaml" "${@:2}"; }
title() { printf '\n== %s\n' "$*"; }
configure() {
    "$program" init "$1" --id "$1" >/dev/null
    cat >"$1/qwkhub.yaml"
}

configure central <<'YAML'
hub: {id: CENTRAL, name: Central Hub, addresses: ["21:1/100"]}
areas:
  - {tag: GENERAL, conference: 2001}
  - {tag: SAMPLE, conference: 2002, groupmail: {id: SAMPLE, top_star: true}}
links:
  - {name: ALPHA, type: qwk-node, dialect: synchronet, areas: ["*"]}
  - {name: BETA, type: qwk-node, dialect: classic, areas: ["*"]}
  - {name: delta, type: fido, address: "21:1/101", packet_password: DEMO, areas: [GENERAL]}
YAML
for node in alpha:synchronet beta:classic; do
    configure "${node%:*}" <<YAML
hub: {id: ${node%:*}}
areas: [{tag: GENERAL}, {tag: SAMPLE}]
links:
  - {name: CENTRAL, type: qwk-hub, dialect: ${node#*:}, conferences: {2001: GENERAL, 2002: SAMPLE}}
YAML
done
configure delta <<'YAML'
hub: {id: DELTA, addresses: ["21:1/101"]}
areas:
  - {tag: GENERAL}
  - {tag: SAMPLE, groupmail: {id: SAMPLE, uplink: central}}
links:
  - {name: central, type: fido, address: "21:1/100", packet_password: DEMO, areas: [GENERAL]}
YAML

# What FTP does for a QWK link.
carry() {
    for packet in "$1"/*; do mv "$packet" "$2/"; done
}
# What a mailer does for a Fido link.
mail() {
    for file in "$1"/fido/outbound/*; do
        case $file in
        *.?lo) rm "$file" ;;
        *.?ut) mv "$file" "$2/fido/inbound/$(printf %08x "$RANDOM").pkt" ;;
        *) mv "$file" "$2/fido/inbound/" ;;
        esac
    done
}
round() {
    for hub in "${hubs[@]}"; do at "$hub" toss >/dev/null; done
    for node in alpha beta; do
        carry "$node/spool/CENTRAL/out" "central/spool/${node^^}/in"
        carry "central/spool/${node^^}/out" "$node/spool/CENTRAL/in"
    done
    mail central delta
    mail delta central
    for file in central/group/holding/*; do cp -p "$file" delta/group/inbound/; done
}

title "Posting on each hub"
echo "Is anybody out there?" | at alpha post --area GENERAL --from "Ann Archer" --subject "Hello from QWK"
echo "Loud and clear, café and all." | at beta post --area GENERAL --from "Ben Brook" --subject "Hello from DOS"
echo "And from FidoNet." | at delta post --area GENERAL --from "Dee Dunne" --subject "Hello from Fido"
echo "Up by netmail, down in a file." | at delta post --area SAMPLE --from "Dee Dunne" --subject "Hello by GroupMail"
round
round

title "The packet that ALPHA fetched from CENTRAL"
"$program" inspect --brief alpha/spool/CENTRAL/in/CENTRAL.QWK
round
round

for hub in "${hubs[@]}"; do
    title "What ${hub^^} holds"
    at "$hub" read | tee listing
    for subject in "from QWK" "from DOS" "from Fido" "by GroupMail"; do
        if [ "$(grep -c "Hello $subject" listing)" != 1 ]; then
            echo "${hub^^} does not have \"Hello $subject\" exactly once" >&2
            exit 1
        fi
    done
done
title "CENTRAL's status"
at central status
printf '\nAll four posts reached all four hubs, once each.\n'
