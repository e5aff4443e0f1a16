# activate_venv NAME PACKAGE...: puts a cached virtual environment with these packages first on the PATH.
activate_venv() {
  local venv=${XDG_CACHE_HOME:-$HOME/.cache}/$1
  shift
  export PATH=$venv/bin:$PATH PIP_DISABLE_PIP_VERSION_CHECK=1
  if ! grep -qsxF "$*" "$venv/installed"; then
    [[ -x $venv/bin/pip ]] || python3 -m venv "$venv"
    "$venv/bin/pip" install -q "$@"
    echo "$*" >"$venv/installed"
  fi
  hash -r
}
