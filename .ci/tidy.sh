# shellcheck shell=bash disable=SC2154 # .ci/run sets the variables.
# clang-tidy, from conda-forge. Debian's also searches the system's headers, and so takes five times as long.

export tidy_tools=$cache/tidy/bin tidy_passes=$cache/tidy-passes
export units=build/UnifiedSource # The analyser looks into the files of a unity build only under this name.

# Takes a source file and all that it includes. It remembers a pass by everything that the pass depends on.
tidy_unit() {
    set -euo pipefail
    local key
    key=$({
        "$tidy_tools/clang-tidy" --version
        grep --fixed-strings -e "-c $1" "$units/compile_commands.json"
        cat .clang-tidy tests/.clang-tidy "$@"
    } | sed "s|$PWD||g" | sha256sum)
    [[ ! -f $tidy_passes/${key%% *} ]] || return 0
    "$tidy_tools/clang-tidy" --quiet -p "$units" "$1" 2>&1 | sed '/ generated\.$/d'
    touch "$tidy_passes/${key%% *}"
}
export -f tidy_unit

check_tidy() {
    need_program_packages
    need libopenmpi-dev
    from_conda_forge "$cache/tidy" clang-tools=22 clang-22 libparquet
    configure_whole -B "$units" "-DArrow_ROOT=$cache/tidy"
    touch "$units/examples/cli/page_text.cpp" # A build would make it, and the scanner needs each file.
    cp tests/.clang-tidy "$units/tests"
    mkdir -p "$tidy_passes"
    CPATH=$cache/tidy/lib/clang/22/include "$tidy_tools/clang-scan-deps" -compilation-database "$units/compile_commands.json" |
        sed -z 's/\\\n//g' | cut -d : -f 2- | grep -vE "$left_unread" | xargs -L 1 -P "$jobs" bash -c 'tidy_unit "$@"' -
    "$tidy_tools/clang-tidy" --quiet tests/package/consumer.cpp -- -std=c++20 -Iinclude
}
