# shellcheck shell=bash disable=SC2154 # .ci/run sets the variables.
# Checks under conda-forge's newest compilers, CMake and libraries.

newest=$cache/newest

install_newest() {
    [[ ! -f $scratch/has_newest ]] || return 0
    from_conda_forge "$newest" clangxx compiler-rt gxx cmake ninja xsimd cli11 fmt libboost-devel simdjson zlib zstd \
        libiconv catch2 benchmark metis openssl libparquet mpich nodejs
    PATH=$newest/bin:$PATH npm install --silent --no-audit --prefix "$newest/d3" d3@latest
    touch "$scratch/has_newest"
}

# Nothing may be fetched, since that would hide a newer library that is not accepted.
configure_newest() {
    install_newest
    PATH=$newest/bin:$PATH cmake -G Ninja --log-level=NOTICE "-DCMAKE_PREFIX_PATH=$newest" -DCMAKE_BUILD_TYPE=None \
        "-DTINPROV_D3=$newest/d3/node_modules/d3/dist/d3.min.js" -DTINPROV_WERROR=ON "$@" 2>&1 | tee "$scratch/newest.log"
    if grep --quiet '^tinprov' "$scratch/newest.log"; then return 1; fi
}

# The tests under Clang, with ASan, UBSan and the standard library's assertions, and a short run of each fuzzer.
check_sanitizers() {
    need ccache chromium
    local flags=(-Og -gline-tables-only "-fsanitize=address,undefined,vptr" -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
    configure_newest -B build-sanitized -DCMAKE_CXX_COMPILER=clang++ -DTINPROV_FUZZ=ON -DTINPROV_MPI=OFF \
        -DTINPROV_BUILD_BENCHMARKS=OFF \
        "-DCMAKE_CXX_FLAGS=${flags[*]}"
    "$newest/bin/cmake" --build build-sanitized --parallel "$jobs" -- -k 0
    "$newest/bin/ctest" --test-dir build-sanitized --parallel "$jobs" --output-on-failure
}

# GCC only reads the program, with one width of engine, and the benchmarks.
check_gcc() {
    configure_newest -B "$scratch/gcc" -DCMAKE_CXX_COMPILER=g++
    "$newest/bin/ninja" -C "$scratch/gcc" -t commands tinprov_cli experiments reading | grep -e ' -c ' |
        grep -vE '/(wide|doubled|page_text)\.cpp' | sed 's/ -MD .* -c / -fsyntax-only /' |
        xargs -d '\n' -n 1 -P "$jobs" sh -c
}
