# shellcheck shell=bash
# Bash completion for varelim. The executable supplies the commands, options and names.

# Prints the names of one kind: command, program or suite.
_varelim_names() {
    "$1" describe | awk -F '\t' -v kind="$2" '$1 == kind { print $2 }'
}

# Prints "OPTION ARGUMENT" for each spelling of each option of a command.
_varelim_options() {
    "$1" describe | awk -F '\t' -v wanted="$2" '
        $1 == "command" { current = $2 }
        $1 == "option" && (current == "" || current == wanted) {
            count = split($2, words, /,? /)
            for (i = 1; i <= count && words[i] ~ /^-/; i++)
                print words[i], (words[count] ~ /^-/ ? "" : words[count])
        }'
}

_varelim() {
    local executable=$1 current=$2 previous=$3
    local command=${COMP_WORDS[1]} words='' argument options done_part=''
    if [ "$COMP_CWORD" -eq 1 ]; then
        words="$(_varelim_names "$executable" command) --help --version"
    else
        options=$(_varelim_options "$executable" "$command")
        argument=$(awk -v option="$previous" '$1 == option { print $2 }' <<<"$options")
        case $previous:$argument:$current:$command in
        -v:* | --variant*:* | --baseline:* | --ablate:*) words=$("$executable" list --modes) ;;
        -p:* | --program*:* | --held-out:*) words=$(_varelim_names "$executable" program) ;;
        --suite:*) words=$(_varelim_names "$executable" suite) ;;
        *:*\|*:*:*) words=${argument//|/ } ;;
        *::-*:*) words=$(cut -d ' ' -f 1 <<<"$options") ;;
        *::*:run | *::*:emit | *::*:compile | *::*:profile) words=$(_varelim_names "$executable" program) ;;
        *::*:check | *::*:rules | *::*:discover) words=$("$executable" list --modes) ;;
        *::*:regress | *::*:bisect | *::*:track)
            words=$(git for-each-ref --format='%(refname:short)' 2>/dev/null) ;;
        *::*:bench) words=$(_varelim_names "$executable" suite) ;;
        esac
    fi
    if [[ $current == *,* ]]; then
        done_part=${current%,*},
    fi
    # Bash splits words at a colon, so a variant with a modifier cannot be completed whole.
    words=$(grep -v : <<<"$words")
    mapfile -t COMPREPLY < <(compgen -P "$done_part" -W "$words" -- "${current##*,}")
}

complete -o default -F _varelim varelim
