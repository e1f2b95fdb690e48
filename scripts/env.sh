# Sourced by the other scripts: where Skein keeps the tools that it fetches, and where Rust may be.
# shellcheck shell=bash
export SKEIN_TOOLS=${SKEIN_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/skein}
[ ! -d "$HOME/.cargo/bin" ] || command -v rustup >/dev/null || export PATH=$HOME/.cargo/bin:$PATH
