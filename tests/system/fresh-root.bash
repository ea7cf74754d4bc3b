# shellcheck shell=bash
# Makes fresh Debian roots, and runs commands in the last one that was made, which is $root.

# make_root FOLDER CODENAME [PACKAGE,PACKAGE...]
make_root() {
  local own mirror
  root=$1
  own=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
  # shellcheck disable=SC2016
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' "Codename: $own" | sort -u | sed -n 1p)
  [[ $mirror ]] || { echo "apt knows no Debian mirror. Run apt-get update." >&2 && exit 1; }
  echo "Making a fresh root of Debian $2"
  debootstrap --variant=minbase ${3:+--include="$3"} "$2" "$root" "$mirror" >"$root.log" || { tail "$root.log" && exit 1; }
  # The root gets this machine's sources, with their updates, and its way to the mirror.
  # shellcheck disable=SC2016
  apt-get indextargets --format 'deb $(REPO_URI) $(CODENAME) main' 'Origin: Debian' | sort -u |
    sed "s/ $own/ $2/" >"$root/etc/apt/sources.list"
  apt-config dump Acquire::http >"$root/etc/apt/apt.conf.d/50prove"
  cp /etc/hosts "$root/etc/hosts"
  echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/prove"
}

# inside [NSPAWN-OPTION...] COMMAND...
inside() {
  local cache=()
  if [[ ${PROVE_CCACHE:-} ]]; then
    cache=(--bind "$PROVE_CCACHE:/var/cache/ccache" --setenv CCACHE_DIR=/var/cache/ccache --setenv CCACHE_UMASK=0)
  fi
  # nspawn's own filter would otherwise keep Landlock's calls from the daemon, as no real machine does.
  systemd-nspawn --quiet --directory "$root" --register=no --keep-unit --console=pipe --resolv-conf=copy-host \
    --system-call-filter='landlock_create_ruleset landlock_add_rule landlock_restrict_self' \
    --setenv DEBIAN_FRONTEND=noninteractive "${cache[@]}" "$@" </dev/null
}
