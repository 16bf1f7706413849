#compdef bgq
# Completion for bgq. After compinit, load it with: source <(bgq completion zsh)
_bgq() {
	local -a candidates
	candidates=(${(f)"$("${words[1]}" __complete "${(@Q)words[2,CURRENT]}" 2>/dev/null)"})
	if [[ $candidates[1] == :files ]]; then
		_files
	else
		compadd -a candidates
	fi
}
if [[ $funcstack[1] == _bgq ]]; then
	_bgq "$@"
else
	compdef _bgq bgq
fi
