# shellcheck shell=bash disable=SC2154 # .ci/run sets the variables.
# Checks of what `./run build` has left in build/. `fresh` makes them in its own checkout.

check_oracle() {
    if [[ ! -f ../shared/oracle.py ]]; then
        echo "There is no ../shared/oracle.py, so this is skipped."
        return
    fi
    need python3
    local seed=$RANDOM
    echo "Seed $seed"
    # On streams this small the program would never choose a history, so the second run asks for one where it can.
    cat >"$scratch/history" <<SCRIPT
#!/bin/bash
[[ \$1 == @(origins|destinations) ]] && set -- "\${@/#proportional/history}"
exec "$PWD/build/bin/tinprov" "\$@"
SCRIPT
    chmod +x "$scratch/history"
    python3 ../shared/oracle.py "$scratch/history" --seed "$((seed + 1))" --streams 20 base scope trace &
    python3 ../shared/oracle.py build/bin/tinprov --seed "$seed" --streams 20
    wait $!
    python3 ../shared/oracle_books.py build/bin/tinprov --seed "$seed" --streams 10 &
    python3 ../shared/oracle_evidence.py build/bin/tinprov --seed "$seed" --streams 10
    wait $!
}

check_packages() {
    need file dpkg-dev
    ./run build
    cpack --config build/CPackConfig.cmake -B "$scratch/packages"
    mkdir "$scratch/tar"
    tar -xzf "$scratch"/packages/*.tar.gz -C "$scratch/tar" --strip-components 1
    dpkg-deb --extract "$scratch"/packages/*.deb "$scratch/deb"
    local prefix
    for prefix in "$scratch/tar" "$scratch/deb/usr"; do
        (cd "$prefix" && bin/tinprov origins share/doc/tinprov/payments.csv --vertex offshore | grep 'victim-a .* 4390 ')
        test -s "$prefix/share/man/man1/tinprov.1"
        test -s "$prefix/share/bash-completion/completions/tinprov"
        test -s "$prefix/share/cmake/tinprov/tinprov-config.cmake"
    done
}
