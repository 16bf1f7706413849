# Completion for bgq. Load it with: source <(bgq completion bash)
_bgq() {
	local word words=() candidate quoted
	COMPREPLY=()
	# Bash makes three words of --flag=value.
	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		[[ $word == = ]] || words+=("${word/#\~\//$HOME/}")
	done
	word=${COMP_WORDS[COMP_CWORD]#=}
	while IFS= read -r candidate; do
		if [[ $candidate == :files ]]; then
			compopt -o default 2>/dev/null
		else
			printf -v quoted %q "$candidate"
			COMPREPLY+=("$quoted")
		fi
	done < <("${COMP_WORDS[0]}" __complete "${words[@]}" "${word//\\/}" 2>/dev/null)
}
complete -F _bgq bgq
