# Completion for bgq. Load it with: bgq completion fish | source
function __bgq_complete
    set -l words (commandline -opc)
    set -l current (commandline -ct)
    set -l candidates ($words[1] __complete $words[2..] "$current" 2>/dev/null)
    if test "$candidates[1]" = :files
        __fish_complete_path "$current"
    else
        string join \n -- $candidates
    end
end
complete -c bgq -f -a '(__bgq_complete)'
