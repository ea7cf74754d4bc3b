# shellcheck shell=bash
# Completion for quire, quired and quire-cups. It reads their --help, and so cannot fall behind them.

# _quire_section HEADING: the first column of that part of the help text on standard input.
_quire_section() {
  awk -v heading="$1:" '/^[^ ]/ { inside = $0 == heading } inside && /^  [^ ]/ { sub(/^ +/, ""); sub(/  .*/, ""); print }'
}

_quire_queues() {
  local file=/etc/quire/quire.toml index
  for ((index = 1; index < ${#COMP_WORDS[@]} - 1; index++)); do
    [[ ${COMP_WORDS[index]} != @(-c|--config) ]] || file=${COMP_WORDS[index + 1]}
  done
  sed -nE 's/^\[queue\."?([^]."]+)"?\].*/\1/p' "$file" 2>/dev/null
}

_quire() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
  local command=("${COMP_WORDS[0]/#\~/$HOME}") help word choices
  help=$("${command[@]}" --help 2>/dev/null) || return
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    if _quire_section Subcommands <<<"$help" | cut -d' ' -f1 | grep -qxF -- "$word"; then
      command+=("$word")
      help=$("${command[@]}" --help 2>/dev/null)
    fi
  done
  if [[ $previous == @(-q|--queue) ]]; then
    choices=$(_quire_queues)
  elif [[ $current == -* ]]; then
    choices=$(_quire_section Options <<<"$help" | cut -d' ' -f1 | tr , '\n')
  elif [[ $previous == -* ]]; then
    # A list such as {input,cheapest} in the option's line.
    choices=$(_quire_section Options <<<"$help" | grep -E -- "(^|,)${previous}[ ,]" | sed -nE 's/.*\{(.*)\}.*/\1/p' | tr , '\n')
  elif [[ ${command[0]} == *quire-cups ]]; then
    choices=$(if ((COMP_CWORD == 1)); then echo attach detach; else lpstat -e 2>/dev/null; fi)
  else
    choices=$(_quire_section Subcommands <<<"$help" | cut -d' ' -f1)
  fi
  COMPREPLY=()
  # Not compgen -W, which would expand what it is given.
  while read -r word; do
    [[ -z $word || $word != "$current"* ]] || COMPREPLY+=("$word")
  done <<<"${choices// /$'\n'}"
}

complete -o default -F _quire quire quired quire-cups
