# shellcheck shell=bash
# The Debian packages that tinprov builds with, for ./run and .ci/run.

installed_any=

# Installs those that are missing. "a|b" takes a where the system has it, and else b. Without apt, CMake fetches what
# it cannot find.
need() {
    command -v apt-get >/dev/null || return 0
    local choices missing=() packages=() as_root=()
    local installed
    installed=$(dpkg-query --show --showformat '${db:Status-Status} ${Package}\n')
    for choices in "$@"; do
        grep -qxE "installed (${choices//+/\\+})" <<<"$installed" || missing+=("$choices")
    done
    ((${#missing[@]} > 0)) || return 0

    echo "Installing ${missing[*]}"
    ((EUID == 0)) || as_root=(sudo)
    if ! "${as_root[@]}" apt-get update -qq; then
        echo "Could not install them; going on with what there is."
        return 0
    fi
    for choices in "${missing[@]}"; do
        if apt-cache show "${choices%|*}" >/dev/null 2>&1; then packages+=("${choices%|*}"); else packages+=("${choices#*|}"); fi
    done
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends "${packages[@]}"
    # shellcheck disable=SC2034 # The caller reads it.
    installed_any=yes
}

need_program_packages() {
    need g++ cmake ninja-build libxsimd-dev libcli11-dev libfmt-dev 'libboost1.81-dev|libboost-dev' libmetis-dev \
        'libcatch2-dev|catch2' libbenchmark-dev libsimdjson-dev zlib1g-dev libzstd-dev libssl-dev node-d3
}
