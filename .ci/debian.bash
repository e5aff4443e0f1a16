# install_debian_packages PACKAGE...: installs them with apt-get, unless all are there. Other systems are only told.
install_debian_packages() {
  if ! command -v dpkg >/dev/null; then
    echo "This needs what Debian calls: $*" >&2
    return
  fi
  dpkg -s "$@" >/dev/null 2>&1 && return
  local as_root=()
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing $*" >&2
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@" >/dev/null
}
