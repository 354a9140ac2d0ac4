#!/usr/bin/env bash
# Makes kernel.so from the kernel.ptx in this folder, passing its arguments to gcc. Equal kernels share one build.
set -euo pipefail
python3 "$(dirname "$0")/ptx_to_c.py" kernel.ptx >kernel.c
built=../$(echo "$@" | cat - kernel.c | sha1sum | cut -c 1-40).so
if [[ ! -f $built ]]; then
  gcc -O1 -w -fwrapv -fno-math-errno "$@" -shared -fPIC kernel.c -o new.so -lm
  mv new.so "$built"
fi
ln -s "$built" kernel.so
