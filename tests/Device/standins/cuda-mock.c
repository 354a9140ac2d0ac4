// A libcuda.so with the driver calls that ILGPU makes. A module's PTX goes through ptx_to_c.py and gcc, and runs one thread
// at a time. There are no barriers, shuffles, atomics or shared memory, and NVIDIA's own compiler plays no part.
//
// Each variable is read when it matters, so a test can change it between calls:
//   STANDIN_FMA=1          fuses multiply-adds, as real cards do
//   STANDIN_DEVICES=N      reports N devices
//   STANDIN_MISCOMPILE=1   makes every square root wrong by one part in 10,000
//   STANDIN_LARGEST=BYTES  refuses any larger allocation
//   STANDIN_LOST=1         fails every launch, as a lost device does
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SUCCESS = 0, OUT_OF_MEMORY = 2, INVALID_PTX = 218, NOT_FOUND = 500, LAUNCH_FAILED = 719, NOT_SUPPORTED = 801 };

static long setting(const char *name, long otherwise) {
    const char *text = getenv(name);
    return text ? atol(text) : otherwise;
}

#define SUCCEEDS(name) int name() { return SUCCESS; }
SUCCEEDS(cuInit)
SUCCEEDS(cuCtxDestroy_v2)
SUCCEEDS(cuCtxSetCurrent)
SUCCEEDS(cuCtxSynchronize)
SUCCEEDS(cuStreamSynchronize)
SUCCEEDS(cuStreamDestroy_v2)
SUCCEEDS(cuModuleUnload)

int cuDriverGetVersion(int *version) { *version = 11080; return SUCCESS; }
int cuDeviceGetCount(int *count) { *count = setting("STANDIN_DEVICES", 1); return SUCCESS; }
int cuDeviceGet(int *device, int index) { *device = index; return SUCCESS; }
int cuDeviceGetName(char *name, int size) { snprintf(name, size, "mock CUDA (CPU)"); return SUCCESS; }
int cuDeviceTotalMem_v2(size_t *bytes) { *bytes = 1ul << 32; return SUCCESS; }
int cuCtxGetCacheConfig(int *config) { *config = 0; return SUCCESS; }
int cuCtxGetSharedMemConfig(int *config) { *config = 0; return SUCCESS; }
int cuStreamCreate(void **stream) { *stream = (void *)1; return SUCCESS; }
int cuOccupancyMaxPotentialBlockSize(int *grid, int *block) { *grid = 1; *block = 32; return SUCCESS; }
int cuCtxCreate_v2(void **context) { *context = (void *)1; return SUCCESS; }

int cuDeviceGetAttribute(int *value, int attribute, int device) {
    switch (attribute) {
        case 1 ... 4: case 39: *value = 1024; break;  // threads in a block, and on a multiprocessor
        case 5 ... 7: *value = 65535; break;          // blocks in a grid
        case 8: *value = 49152; break;                // shared memory
        case 10: *value = 32; break;                  // warp size
        case 33: *value = device; break;              // PCI bus, by which ILGPU tells cards apart
        case 75: *value = 8; break;                   // compute capability 8.0
        case 76: *value = 0; break;
        default: *value = 1;
    }
    return SUCCESS;
}

int cuGetErrorString(int error, const char **text) {
    *text = error == OUT_OF_MEMORY ? "out of memory"
        : error == INVALID_PTX ? "mock: PTX not translated"
        : error == LAUNCH_FAILED ? "unspecified launch failure"
        : "mock: error";
    return SUCCESS;
}

// New memory is all NaN, so that reading it unwritten shows.
int cuMemAlloc_v2(void **memory, size_t bytes) {
    if (bytes > (size_t)setting("STANDIN_LARGEST", 1l << 32) || posix_memalign(memory, 256, bytes)) return OUT_OF_MEMORY;
    memset(*memory, 0xff, bytes);
    return SUCCESS;
}

int cuMemFree_v2(void *memory) { free(memory); return SUCCESS; }
int cuMemcpyAsync(void *to, void *from, size_t bytes) { memcpy(to, from, bytes); return SUCCESS; }
int cuMemsetD8Async(void *to, unsigned char value, size_t bytes) { memset(to, value, bytes); return SUCCESS; }

int cuModuleLoadDataEx(void **module, const char *ptx) {
    char folder[] = FOLDER "/modules/XXXXXX", text[4 * sizeof folder + 400];
    if (!mkdtemp(folder)) return INVALID_PTX;
    snprintf(text, sizeof text, "%s/kernel.ptx", folder);
    FILE *file = fopen(text, "w");
    fputs(ptx, file);
    fclose(file);

    snprintf(text, sizeof text,
        "cd '%s' && python3 ../../ptx_to_c.py kernel.ptx >kernel.c && gcc -O1 -w -fwrapv -fno-math-errno %s -DSQRT_ERROR=%s -shared -fPIC kernel.c -o kernel.so -lm",
        folder,
        setting("STANDIN_FMA", 0) ? "-fexpensive-optimizations -march=native -ffp-contract=fast" : "-ffp-contract=off",
        setting("STANDIN_MISCOMPILE", 0) ? "1.0001" : "1");
    if (system(text)) return INVALID_PTX;
    snprintf(text, sizeof text, "%s/kernel.so", folder);
    *module = dlopen(text, RTLD_NOW);
    return *module ? SUCCESS : INVALID_PTX;
}

int cuModuleGetFunction(void **function, void *module, const char *name) {
    *function = dlsym(module, name);
    return *function ? SUCCESS : NOT_FOUND;
}

// ILGPU passes the arguments as one buffer: extra[1] is its address and extra[3] that of its size.
int cuLaunchKernel(int (*kernel)(void *, size_t, int, int), int gridX, int gridY, int gridZ, int blockX, int blockY, int blockZ,
                   int sharedBytes, void *stream, void **parameters, void **extra) {
    if (gridY * gridZ * blockY * blockZ != 1 || sharedBytes || !extra) return NOT_SUPPORTED;
    if (setting("STANDIN_LOST", 0)) return LAUNCH_FAILED;
    return kernel(extra[1], *(size_t *)extra[3], gridX, blockX);
}
