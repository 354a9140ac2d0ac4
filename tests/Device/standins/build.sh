#!/usr/bin/env bash
# Builds both stand-in drivers into the folder given. With that folder on LD_LIBRARY_PATH, covar finds them as devices.
# They run the code that ILGPU really generates, on the CPU: they prove correctness, never speed.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
mkdir -p "${1:?usage: build.sh OUT}/modules"
out=$(cd "$1" && pwd)
install -m 644 "$here/ptx_to_c.py" "$out/"
gcc -O1 -Wall -Werror -shared -fPIC "$here/opencl-shim.c" -o "$out/libOpenCL.so" -Wl,--no-as-needed -l:libOpenCL.so.1 -ldl
gcc -O1 -Wall -Werror -shared -fPIC -DFOLDER="\"$out\"" "$here/cuda-mock.c" -o "$out/libcuda.so" -ldl
