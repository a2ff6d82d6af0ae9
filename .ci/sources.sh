# shellcheck shell=bash disable=SC2154 # .ci/run sets the variables.
# Checks of the sources that need no build of the program.

check_format() {
    need git clang-format-19 node-typescript shellcheck
    git ls-files -z '*.hpp' '*.cpp' | xargs -0 clang-format-19 --dry-run --Werror
    tsc --project examples/cli/report/page
    tsc --allowJs --checkJs --noEmit --target es2020 --typeRoots "$scratch" tests/browser/*
    shellcheck --external-sources --check-sourced run .ci/run
}

# Each header alone, under the oldest GCC.
check_headers() {
    need git ccache g++-11 libxsimd-dev
    git ls-files -z 'include/*.hpp' | xargs -0 -n 1 -P "$jobs" ccache g++-11 -std=c++20 -Iinclude -w -fsyntax-only -xc++ -c
}

# A tracker's const members, from several threads at once.
check_threads() {
    need ccache g++ libxsimd-dev
    for source in tests/threads/*.cpp; do
        ccache g++ -std=c++20 -O1 -g -fsanitize=thread -Iinclude -Itests -c "$source" -o "$scratch/threads.o"
        g++ -fsanitize=thread "$scratch/threads.o" -o "$scratch/threads"
        setarch --addr-no-randomize "$scratch/threads" # GCC 12's sanitizer cannot start under some kernels' random layouts.
    done
}

consume() {
    echo "A consumer by $1"
    cmake -S tests/package -B "$scratch/$1" -G Ninja --log-level=WARNING "-DWAY=$1" "${@:2}"
    cmake --build "$scratch/$1"
    "$scratch/$1/consumer"
}

check_consumers() {
    need git cmake ninja-build g++ g++-11 clang-16 libxsimd-dev
    cmake -B "$scratch/library" --log-level=WARNING -DTINPROV_BUILD_{EXAMPLES,TESTS,BENCHMARKS}=OFF
    cmake --install "$scratch/library" --prefix "$scratch/prefix" >/dev/null
    consume find_package "-DCMAKE_PREFIX_PATH=$scratch/prefix"
    consume add_subdirectory "-DTINPROV=$PWD" -DCMAKE_CXX_COMPILER=g++-11
    consume FetchContent "-DTINPROV=$PWD" "-DCOMMIT=$(git rev-parse HEAD)" -DCMAKE_CXX_COMPILER=clang++-16
    echo "A consumer by -I, with portable memory"
    g++ -std=c++20 -Iinclude -DTINPROV_PORTABLE_MEMORY -Wall -Wextra -Werror tests/package/consumer.cpp -o "$scratch/plain"
    "$scratch/plain"
}
