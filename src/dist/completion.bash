# Bash completion for snaprepo, git snaprepo, mkrepo, unmkrepo and gittar.

# Sets what a command takes. A value is a list of fixed words, among which PATH means any path.
#   flags      the options without a value
#   options    the others, with their values
#   arguments  the value of each argument
#   further    that of any further ones
_snaprepo_describe() {
  flags=() options=() arguments=() further=
  case $1 in
    # The build writes a case for each command here.
  esac
}

# Sets words to those up to the cursor, joined again where bash has cut them at = and :
_snaprepo_words() {
  local line=${COMP_LINE:0:COMP_POINT} length i
  for ((i = 0; i <= COMP_CWORD; i++)); do
    if ((i == 0)) || [[ $line == [[:space:]]* ]]; then
      words+=('')
    fi
    line=${line#"${line%%[![:space:]]*}"}
    length=${#COMP_WORDS[i]}
    words[${#words[@]} - 1]+=${line:0:length}
    line=${line:length}
  done
}

_snaprepo() {
  local -a words=() flags arguments
  local -A options
  local further word pending='' ended='' position=0 takes
  _snaprepo_words
  local command=${words[0]##*/} current=${words[${#words[@]} - 1]}
  _snaprepo_describe "${command#git-}"

  for word in "${words[@]:1:${#words[@]}-2}"; do
    if [[ $command == git ]]; then
      [[ $word == snaprepo ]] && command=snaprepo && _snaprepo_describe snaprepo
    elif [[ $pending ]]; then
      pending=
    elif [[ $word == *[\<\>] ]]; then
      pending=$word
    elif [[ ! $ended && $word == -- ]]; then
      ended=yes
    elif [[ ! $ended && $word == -?* ]]; then
      # In -qo, the last letter may take a value.
      [[ $word != --* && ! ${options[${word:0:2}]+known} ]] && word=-${word: -1}
      [[ ${options[$word]+known} ]] && pending=$word
    elif [[ $command != *snaprepo ]]; then
      position=$((position + 1))
    elif [[ $word != help ]]; then
      command=$word
      _snaprepo_describe "$command"
    fi
  done

  if [[ $pending ]]; then
    takes=${options[$pending]-PATH}
  elif [[ ! $ended && $current == --*=* ]]; then
    takes=${options[${current%%=*}]-}
    current=${current#*=}
  elif [[ ! $ended && $current == -* ]]; then
    takes="${flags[*]} ${!options[*]}"
  else
    takes=${arguments[position]-$further}
  fi

  COMPREPLY=()
  local IFS=' '
  for word in $takes; do
    if [[ $word == PATH ]]; then
      # Bash itself knows best how to quote a name, and what ~ and $HOME mean.
      compopt -o default -o bashdefault
    elif [[ $word == "$current"* && ($current || $takes != *PATH*) ]]; then
      COMPREPLY+=("$word")
    fi
  done
}

# Git's own completion calls this, with other settings than ours.
_git_snaprepo() {
  compopt +o default +o bashdefault +o nospace
  _snaprepo
}

complete -F _snaprepo snaprepo git-snaprepo mkrepo unmkrepo gittar
