# shellcheck shell=bash
# Completion for bash, and for zsh after `autoload bashcompinit; bashcompinit`. It asks the command's own help.

_subsea() {
  local word=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD - 1]} words='' help
  local command=("${COMP_WORDS[@]:0:2}")

  # The shell splits --flag=value at the equals sign.
  [ "$word" = = ] && word=
  [ "$flag" = = ] && flag=${COMP_WORDS[COMP_CWORD - 2]}
  [ "${COMP_WORDS[1]}" = run ] && command+=("${COMP_WORDS[2]}")

  if [ "$COMP_CWORD" = 1 ]; then
    words=$("${command[0]}" --help | sed -n 's/^  \([a-z-]*\) .*/\1/p')
  elif [[ $word == -* || $flag == --* ]]; then
    help=$("${command[@]}" --help 2>/dev/null)
    if [[ $word == -* ]]; then
      words=$(sed -n 's/^  \(-., \)\{0,1\}\(--[a-z0-9-]*\).*/\2/p' <<<"$help")
    elif [[ $flag =~ ^--[a-z0-9-]+$ ]]; then
      words=$(sed -n "s/^  $flag=\([^ ]*|[^ ]*\).*/\1/p" <<<"$help" | tr '|' ' ')
    fi
  fi

  # With no words, the shell offers files.
  # shellcheck disable=SC2207 # the words hold no spaces, and zsh has no mapfile
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}

complete -o default -F _subsea subsea
