# Sourced by .ci/run. Gets what the tests need from Debian's packages, if it is missing. No service is set up or
# started: the tests run their own MariaDB and PHP.

has_tools() {
    # The TLS tests make their certificates with openssl.
    command -v openssl && php -r 'exit(extension_loaded("mysqli") ? 0 : 1);' && phpcs --version &&
        PATH=$PATH:/usr/sbin mariadbd --version
} >/dev/null 2>&1

# Without root, the packages are unpacked into a folder, and run from there by small scripts.
unpack_tools() {
    local home=${XDG_CACHE_HOME:-$HOME/.cache}/pulumi-pandorafms/debian
    local root=$home/root
    local apt=(apt-get -qq -o Dir::State::lists="$home/lists" -o Dir::Cache="$home" -o Debug::NoLocking=1)
    if [ ! -e "$home/ready" ]; then
        mkdir -p "$home/lists/partial" "$home/archives/partial" "$home/bin" "$root"
        "${apt[@]}" update
        "${apt[@]}" install -y --download-only --no-install-recommends "$@"
        for package in "$home"/archives/*.deb; do dpkg-deb -x "$package" "$root"; done

        local libraries php
        libraries=$(echo "$root"/{usr/,}lib/*-linux-gnu* | tr ' ' :)
        script() {
            printf '#!/bin/sh\nLD_LIBRARY_PATH=%s exec %s "$@"\n' "$libraries" "$2" >"$home/bin/$1"
            chmod +x "$home/bin/$1"
        }
        # What the machine has already is not downloaded, so each part is looked for in both places.
        first() { for path; do [ -e "$path" ] && echo "$path" && return; done; }
        php="$(first {"$root",}/usr/bin/php[0-9]*) -n"
        for module in mysqlnd mysqli ctype tokenizer xml simplexml xmlwriter; do
            php+=" -d extension=$(first {"$root",}/usr/lib/php/*/$module.so)"
        done
        script php "$php"
        script phpcs "$php -d include_path=$root/usr/share/php:/usr/share/php $(first {"$root",}/usr/bin/phpcs)"
        script mariadbd "$(first {"$root",}/usr/sbin/mariadbd)"
        script openssl "$(first {"$root",}/usr/bin/openssl)"
        touch "$home/ready"
    fi
    PATH=$home/bin:$PATH
}

if ! has_tools; then
    packages=(openssl php-cli php-mysql php-xml php-codesniffer mariadb-server-core)
    as_root=(env DEBIAN_FRONTEND=noninteractive)
    [ "$(id -u)" = 0 ] || as_root=(sudo -n "${as_root[@]}")
    if "${as_root[@]}" true 2>/dev/null; then
        "${as_root[@]}" apt-get -qq update
        "${as_root[@]}" apt-get -qq install -y --no-install-recommends "${packages[@]}"
    else
        unpack_tools "${packages[@]}"
    fi
    has_tools || { echo "error: could not install ${packages[*]}." >&2 && exit 1; }
fi
