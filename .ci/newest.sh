# shellcheck shell=bash disable=SC2154 # .ci/run sets the variables.
# Checks under conda-forge's newest compilers, CMake and libraries.

newest=$cache/newest

install_newest() {
    [[ ! -f $scratch/has_newest ]] || return 0
    from_conda_forge "$newest" clangxx compiler-rt gxx cmake ninja xsimd cli11 fmt libboost-devel simdjson zlib \
        libarchive libutf8proc tomlplusplus expat libiconv catch2 benchmark metis openssl libparquet mpich nodejs
    PATH=$newest/bin:$PATH npm install --silent --no-audit --prefix "$newest/d3" d3@latest
    touch "$scratch/has_newest"
}

configure_newest() {
    install_newest
    PATH=$newest/bin:$PATH configure_whole "-DCMAKE_PREFIX_PATH=$newest" -DCMAKE_BUILD_TYPE=None -DTINPROV_WERROR=ON \
        "-DTINPROV_D3=$newest/d3/node_modules/d3/dist/d3.min.js" "$@"
}

# The tests under Clang, with ASan, UBSan and the standard library's assertions, and a short run of each fuzzer.
check_sanitizers() {
    need ccache chromium node-d3 nodejs poppler-utils
    local flags=(-Og -gline-tables-only "-fsanitize=address,undefined,vptr" -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
    configure_newest -B build-sanitized "-DCMAKE_CXX_COMPILER=$newest/bin/clang++" -DTINPROV_FUZZ=ON \
        -DTINPROV_MPI=OFF -DTINPROV_BUILD_BENCHMARKS=OFF \
        "-DCMAKE_CXX_FLAGS=${flags[*]}"
    "$newest/bin/cmake" --build build-sanitized --parallel "$jobs" -- -k 0
    "$newest/bin/ctest" --test-dir build-sanitized --parallel "$jobs" --output-on-failure

    echo "The report again, with Debian's D3"
    "$newest/bin/cmake" -B build-sanitized --log-level=WARNING -DTINPROV_D3=/usr/share/nodejs/d3/dist/d3.min.js
    "$newest/bin/cmake" --build build-sanitized --target tinprov_cli
    "$newest/bin/ctest" --test-dir build-sanitized --output-on-failure --no-tests=error --tests-regex report_test
}

# GCC only reads the benchmarks and the program, file by file.
check_gcc() {
    need ccache
    configure_newest -B build/gcc -DCMAKE_CXX_COMPILER=g++ -DTINPROV_UNITY_BUILD=OFF
    cd build/gcc || return
    # With the compiler's own list of headers, ccache need not preprocess each file first.
    "$newest/bin/ninja" -t commands tinprov_cli experiments reading growth legs yardstick | grep -e ' -c ' |
        grep -vE "$left_unread" | sed 's/ -c / -fsyntax-only -c /' | CCACHE_DEPEND=1 xargs -d '\n' -n 1 -P "$jobs" sh -c
}
