linters=(ruff==0.17.8 mypy==2.5.0)

# activate_venv NAME PACKAGE...: puts a cached virtual environment with these packages first on the PATH.
activate_venv() {
  venv=${XDG_CACHE_HOME:-$HOME/.cache}/$1
  shift
  export PATH=$venv/bin:$PATH PIP_DISABLE_PIP_VERSION_CHECK=1
  if ! grep -qsxF -- "$*" "$venv/installed"; then
    [[ -x $venv/bin/pip ]] || python3 -m venv "$venv"
    rm -f "$venv/installed"
    add_to_venv "$@"
  fi
  hash -r
}

# add_to_venv ARGUMENT...: runs `pip install` in the active environment, unless that has been done.
add_to_venv() {
  grep -qsxF -- "$*" "$venv/installed" && return
  "$venv/bin/pip" install -q "$@"
  echo "$*" >>"$venv/installed"
}
