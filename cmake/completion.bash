# Bash completion for sclsim. It asks the program's own help, so it knows every command and flag.

_sclsim_offer() {
    # Not compgen -W, which would expand the words.
    local word
    while read -r word; do
        [[ $word == "$1"* ]] && COMPREPLY+=("$word")
    done
    return 0
}

_sclsim() {
    local program=$1 word=$2 previous=$3 command=${COMP_WORDS[1]} help value
    COMPREPLY=()
    if ((COMP_CWORD == 1)) || [[ $command == help ]]; then
        _sclsim_offer "$word" < <("$program" --help 2>/dev/null |
            sed -n 's/^  \([a-z][a-z]*\) .*/\1/p' && printf '%s\n' --help --version)
        return
    fi
    help=$("$program" help "$command" 2>/dev/null) || return 0
    if [[ $previous =~ ^--[a-z-]+$ ]]; then
        value=$(sed -n "s/^  $previous \([^ ][^ ]*\) .*/\1/p" <<<"$help")
    fi
    if [[ $value == ENGINE ]]; then
        _sclsim_offer "$word" < <(printf '%s\n' ns3 fast)
    elif [[ -n $value ]]; then
        _sclsim_offer "$word" < <(tr '|' '\n' <<<"$value" | grep '^[a-z]')
    elif [[ $word == -* ]]; then
        _sclsim_offer "$word" < <(sed -n 's/^  \(-h, \)\{0,1\}\(--[a-z-]*\).*/\2/p' <<<"$help")
    elif [[ $command/$COMP_CWORD == init/2 ]]; then
        _sclsim_offer "$word" < <("$program" init 2>/dev/null | sed -n 's/^\([a-z][^ ]*\)  .*/\1/p')
    elif [[ $command/$COMP_CWORD == nodeset/2 ]]; then
        _sclsim_offer "$word" < <(printf '%s\n' export import)
    elif [[ $command/$COMP_CWORD == export/3 ]]; then
        _sclsim_offer "$word" < <("$program" export . '?' 2>&1 |
            sed -n 's/^Choose from: //p' | tr ',' '\n')
    fi
}

# With nothing to offer, it falls back on file names.
complete -o default -F _sclsim sclsim
