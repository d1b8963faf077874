import { CLASSIC_COMMANDS } from '../../classic/registry.ts';

const COMMANDS = ['yakan', ...Object.keys(CLASSIC_COMMANDS)].join(' ');

/** The scripts only pass the line to `yakan complete`, which prints a kind and then the candidates. */
export const COMPLETION_SCRIPTS = {
  bash: `_yakan() {
  local kind word
  COMPREPLY=()
  {
    read -r kind
    while IFS= read -r word; do COMPREPLY+=("$word"); done
  } < <(yakan complete -- "\${COMP_LINE:0:COMP_POINT}" "$2" 2>/dev/null)
  case $kind in
    files) compopt -o default ;;
    units) compopt -o filenames -o nospace ;;
  esac
}
complete -F _yakan ${COMMANDS}
`,
  zsh: `_yakan() {
  local -a found
  found=(\${(f)"$(yakan complete -- "\${words[1,CURRENT-1]} $QIPREFIX$PREFIX" 2>/dev/null)"})
  case $found[1] in
    files) _files ;;
    units) compadd -S '' -- "\${(@)found[2,-1]}" ;;
    words) compadd -- "\${(@)found[2,-1]}" ;;
  esac
}
(( $+functions[compdef] )) || { autoload -Uz compinit && compinit }
compdef _yakan ${COMMANDS}
`,
};
