#!/usr/bin/env bash
# Builds both stand-in drivers into the folder given. With that folder on LD_LIBRARY_PATH, covar finds them as devices.
# They run the code that ILGPU really generates, on the CPU: they prove correctness, never speed.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
mkdir -p "${1:?usage: build.sh OUT}"/{modules,wsl/lib}
cd "$1"
install -m 644 "$here/ptx_to_c.py" "$here/compile-ptx.sh" .

library() {
  local name=$1
  shift
  gcc -O1 -Wall -Werror -shared -fPIC -DFOLDER="\"$PWD\"" -o "$name" -Wl,-Bsymbolic,-soname,"$name" "$@" -ldl
}

# A driver installs only its versioned name.
library libcuda.so.1 "$here/cuda-mock.c"
library libOpenCL.so.1 "$here/opencl-shim.c" -DLOADER="\"$(realpath "$(gcc -print-file-name=libOpenCL.so.1)")\""

# .NET tries the plain name first. Where the machine has a real library of that name, the stand-in must take it too.
for name in libcuda.so libOpenCL.so; do
  if python3 -c "import ctypes; ctypes.CDLL('$name')" 2>/dev/null; then
    library "$name" -Wl,--no-as-needed,-rpath,"$PWD" "$name.1"
  fi
done

library wsl-shim.so "$here/wsl-shim.c"
echo 'Linux version 5.15.167.4-microsoft-standard-WSL2' >wsl/version
ln -sf ../../libcuda.so.1 wsl/lib/libcuda.so
ln -sf ../../libcuda.so.1 wsl/lib/libcuda.so.1
