# Bash completion for qwkhub. Commands and options come from the program's own help, so they are never out of date.

# The names of the links or of the areas, from the JSON of their list.
_qwkhub_names() {
    "$program" "${config[@]}" "$1" list --json 2>/dev/null | sed -nE 's/^    "(name|tag)": "(.*)",$/\2/p'
}

_qwkhub() {
    local program=${COMP_WORDS[0]} word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local -a config=() path=()
    local help commands i arguments=0 choices
    help=$("$program" --help 2>/dev/null)
    for ((i = 1; ; i++)); do
        commands=$(sed -nE '/^Subcommands:/,/^$/s/^  ([a-z][a-z-]*) .*/\1/p' <<<"$help")
        ((i < COMP_CWORD)) || break
        case ${COMP_WORDS[i]} in
        -c | --config) config=(-c "${COMP_WORDS[++i]/#\~/$HOME}") ;;
        -*) grep -qE -- "^  (\S+,)?${COMP_WORDS[i]}(,\S+)? (TEXT|NUMBER)" <<<"$help" && ((++i)) ;;
        *)
            if grep -qxF -- "${COMP_WORDS[i]}" <<<"$commands"; then
                path+=("${COMP_WORDS[i]}")
                help=$("$program" "${path[@]}" --help 2>/dev/null)
            else
                ((++arguments))
            fi
            ;;
        esac
    done

    if ((i > COMP_CWORD)); then
        # The word is an option's value.
        case $previous in
        --area | --areas | --read-only | --add | --drop | --rescan) choices=$(_qwkhub_names area) ;;
        --link) choices=$(_qwkhub_names link) ;;
        --type) choices=$(printf '%s\n' qwk-node qwk-hub qwk-reader soup-reader soup-host fido) ;;
        --dialect) choices=$(printf '%s\n' classic synchronet mystic) ;;
        --delivery) choices=$(printf '%s\n' spool pickup) ;;
        esac
    elif [[ $word == -* ]]; then
        choices=$(grep -oE '^  -\S+' <<<"$help" | grep -oE -- '--[a-z-]+')
    elif [[ $commands ]]; then
        choices=$commands
    else
        case "${path[*]} $arguments" in
        "link add "* | "link list "*) ;;
        "link "*" 0" | "rescan 0" | "poll 0") choices=$(_qwkhub_names link) ;;
        "link "*"subscribe "* | "rescan "* | "area show 0" | "area remove 0" | "read 0") choices=$(_qwkhub_names area) ;;
        esac
    fi

    # Not compgen -W, which would expand a $ or a backquote in a tag that a link chose.
    COMPREPLY=()
    local choice
    while IFS= read -r choice; do
        [[ $choice && ${choice,,} == "${word,,}"* ]] && COMPREPLY+=("$(printf %q "$choice")")
    done <<<"${choices-}"
    return 0
}

complete -o default -F _qwkhub qwkhub
