# The races are against Mesa 25.0.7, the last release that has OSMesa. Debian 13 ships it, and Debian 12 has a backport.
mesa_version=25.0.7

# find_mesa: sets `mesa` to a folder with that libOSMesa, or to nothing for the system's, and says which it is.
find_mesa() {
  local version
  version=$(dpkg-query --show --showformat '${Version}' libosmesa6)
  mesa=
  if [[ $version != "$mesa_version"* ]] && grep -qsx VERSION_CODENAME=bookworm /etc/os-release; then
    mesa=${XDG_CACHE_HOME:-$HOME/.cache}/cullet-mesa-$mesa_version
    [[ -e $mesa/version ]] || unpack_backport "$mesa"
    version=$(<"$mesa/version")
  fi
  [[ $version == "$mesa_version"* ]] || echo "Mesa $mesa_version is not to be had here, so the figures do not compare." >&2
  echo "against the llvmpipe of Mesa $version"
}

# unpack_backport FOLDER: fetches libOSMesa and the libdrm that it needs. The system's Mesa and apt's own lists stay.
unpack_backport() (
  folder=$1
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  cd "$work"
  mkdir -p lists/partial

  # The backports lie in the same archive as the release.
  archive=$(apt-get indextargets --no-release-info --format '$(RELEASE) $(REPO_URI)' | awk '$1 == "bookworm" && !seen++ { print $2 }')
  echo "deb ${archive:?apt has no source for bookworm} bookworm-backports main" >backports.list
  cat >apt.conf <<END
Dir::Etc::SourceList "$work/backports.list";
Dir::Etc::SourceParts "/dev/null";
Dir::State::Lists "$work/lists";
Dir::Cache "$work";
APT::Sandbox::User "$(id -un)";
END
  apt-get -qq --config-file apt.conf update >&2
  apt-get -qq --config-file apt.conf download libosmesa6 libdrm2 >&2

  dpkg-deb --extract libosmesa6_*.deb files
  dpkg-deb --extract libdrm2_*.deb files
  mkdir -p "$folder"
  find files -name 'lib*.so.*' -exec cp -P -t "$folder" {} +
  # PyOpenGL tries this name first, and would find the system's.
  ln -sf libOSMesa.so.8 "$folder/libOSMesa.so"
  dpkg-deb --field libosmesa6_*.deb Version >"$folder/version"
)
