# shellcheck shell=bash
# The Debian packages that tinprov builds with, for ./run and .ci/run.

apt_get() {
    local as_root=()
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq --yes "$@"
}

# Installs those that are missing, and never removes one to make room. "a|b" takes a where the system has it, and else
# b. If some cannot be installed, it installs the others and fails.
need() {
    command -v apt-get >/dev/null || return 0
    local installed choices package missing=() packages=()
    installed=$(dpkg-query --show --showformat '${db:Status-Status} ${Package}\n')
    for choices in "$@"; do
        grep -qxE "installed (${choices//+/\\+})" <<<"$installed" || missing+=("$choices")
    done
    ((${#missing[@]} > 0)) || return 0

    if ((EUID != 0)) && ! sudo true; then
        echo "Only root can install these packages: ${missing[*]%|*}"
        return 1
    fi
    echo "Installing ${missing[*]%|*}"
    apt_get update || true # One broken source need not stop the others.
    for choices in "${missing[@]}"; do
        package=${choices%|*}
        [[ $package == "$choices" ]] || apt-cache show "$package" >/dev/null 2>&1 || package=${choices#*|}
        packages+=("$package")
    done
    local install=(apt_get install --no-install-recommends --no-remove)
    "${install[@]}" "${packages[@]}" >/dev/null && return
    local failed=()
    for package in "${packages[@]}"; do
        "${install[@]}" "$package" >/dev/null || failed+=("$package")
    done
    ((${#failed[@]} == 0)) || ! echo "Could not install ${failed[*]}"
}

# With git, CMake can fetch a library that the system has too old.
need_program_packages() {
    need g++ cmake ninja-build ccache git ca-certificates libxsimd-dev libcli11-dev libfmt-dev \
        'libboost1.81-dev|libboost-dev' 'libcatch2-dev|catch2' libbenchmark-dev libsimdjson-dev zlib1g-dev libarchive-dev \
        libutf8proc-dev libtomlplusplus-dev libexpat1-dev libmetis-dev libssl-dev node-d3
}
