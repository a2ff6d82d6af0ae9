# shellcheck shell=bash disable=SC2154 # .ci/run sets the variables.
# The README's commands on a machine that has nothing: a minimal Debian, in a folder.

root=$scratch/root
checkout="/home/a user/tinprov" # With a space, as some paths have.

# Runs a command in the checkout there. The mounts are the command's own, and go when it ends.
in_root() {
    # shellcheck disable=SC2016 # The inner shell expands these.
    unshare --mount bash -ec '
        for folder in dev proc sys; do mount --rbind "/$folder" "$1/$folder"; done
        mount --bind "$2" "$1/root/.cache/ccache"
        exec chroot "$1" "${@:3}"' - "$root" "$cache/ccache" \
        env --ignore-environment --default-signal --chdir="$checkout" HOME=/root PATH=/usr/sbin:/usr/bin \
        CXXFLAGS=-Werror "$@"
}

# It gets this machine's release, mirror and ways of reaching that, and the files of this checkout.
make_root() {
    local release mirror
    release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
    # shellcheck disable=SC2016 # apt expands this.
    mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' "Release: $release" | sed -n 1p)
    mkdir -p "$cache"/{ccache,debootstrap}
    debootstrap --variant=minbase --cache-dir="$cache/debootstrap" "$release" "$root" "${mirror%/}" >/dev/null
    apt-config dump Acquire::{http,https,Check-Date,Check-Valid-Until} >"$root/etc/apt/apt.conf.d/host"
    echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/scratch"
    mkdir -p "$root$checkout" "$root/root/.cache/ccache"
    git ls-files -z | tar --create --null --files-from=- | tar --extract --directory="$root$checkout"
    if [[ -f ../shared/oracle.py ]]; then install -D -t "$root$checkout/../shared" ../shared/oracle*.py; fi
}

# Fails unless the log of a build says that it lacks just these optional parts.
expect_missing() {
    diff <(sed -n 's/^tinprov: building without \([^,]*\),.*; to add it, .*/\1/p' "$1") <(printf '%s\n' "${@:2}")
}

check_fresh() {
    need debootstrap git
    make_root
    echo "== ./run, at $SECONDS s"
    in_root ./run 2>&1 | tee "$scratch/first.log"
    grep --quiet '^offshore  victim-a .* 4390 ' "$scratch/first.log"
    expect_missing "$scratch/first.log" MPI "Apache Arrow"
    echo "== ./run test, at $SECONDS s"
    in_root ./run test
    in_root .ci/run oracle packages

    echo "== with MPI and Arrow added as the manual says, at $SECONDS s"
    in_root bash -c 'source cmake/debian.sh && need libopenmpi-dev'
    from_conda_forge "$root$checkout/build/arrow" libparquet
    in_root ./run --version
    in_root ldd build/bin/tinprov | grep --count -e 'libmpi\.so' -e 'libparquet\.so' | grep --line-regexp 2

    echo "== and with the other optional parts removed, at $SECONDS s"
    in_root dpkg --purge --force-depends libmetis-dev libexpat1-dev libssl-dev node-d3 >/dev/null
    in_root rm build/CMakeCache.txt
    in_root cmake -B build -G Ninja --log-level=NOTICE 2>&1 | tee "$scratch/second.log"
    expect_missing "$scratch/second.log" METIS Expat OpenSSL D3
    in_root cmake --build build --parallel "$jobs" --target program_tests
    in_root ctest --test-dir build --parallel "$jobs" --output-on-failure --tests-regex program_tests
    echo "== fresh is done, at $SECONDS s"
}
