// A libcuda.so.1 with the driver calls that the library makes through ILGPU, and the settings of driver.h. A module's
// PTX goes through ptx_to_c.py and gcc, and runs one thread at a time. There are no barriers, shuffles, atomics, local
// or shared memory, and no stream but the default one. NVIDIA's own compiler plays no part.
//
// A device address means nothing to the host: it is a tag, a buffer's number and an offset. Every copy and every access
// by a kernel is checked against the buffers that are alive in the current context.
#include "driver.h"

enum {
    SUCCESS = 0, INVALID_VALUE = 1, OUT_OF_MEMORY = 2, INVALID_CONTEXT = 201, INVALID_PTX = 218, INVALID_HANDLE = 400,
    NOT_FOUND = 500, ILLEGAL_ADDRESS = 700, LAUNCH_FAILED = 719, NOT_SUPPORTED = 801, DRIVER_MISMATCH = 803
};

static const int CODES[] = {
    [DONE] = SUCCESS, [NO_MEMORY] = OUT_OF_MEMORY, [BAD_ACCESS] = ILLEGAL_ADDRESS, [DEVICE_LOST] = LAUNCH_FAILED
};

// ptx_to_c.py reads addresses by the same numbers.
enum { OFFSET_BITS = 36, NUMBERS = 1 << 20, TAG_SHIFT = 56, TAG = 0x5d };

// Neither of these is ever freed, so that a stale handle gets an error.
typedef struct {
    int destroyed;
    Queue queue;
    Memory buffers[NUMBERS];
} Context;

typedef struct {
    Context *context;  // null once unloaded
    void *library;
    int (*kernel)(void *arguments, int grid, int block, Memory *buffers);
    size_t argument_bytes;
} Module;

static __thread Context *current;

#define NEEDS_CONTEXT \
    if (!current || current->destroyed) return INVALID_CONTEXT; \
    if (current->queue.fatal) return CODES[current->queue.fatal];

// ---- Devices

int cuInit(unsigned flags) { return START_ERROR; }
int cuDriverGetVersion(int *version) { *version = 11080; return SUCCESS; }
int cuDeviceGetCount(int *count) { *count = DEVICES; return SUCCESS; }
int cuDeviceGet(int *device, int index) { *device = index; return SUCCESS; }
int cuDeviceGetName(char *name, int size) { snprintf(name, size, "mock CUDA (CPU)"); return SUCCESS; }
int cuDeviceTotalMem_v2(size_t *bytes) { *bytes = 1ul << 32; return SUCCESS; }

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

static const char *describe(int error) {
    switch (error) {
        case INVALID_VALUE: return "invalid argument";
        case OUT_OF_MEMORY: return "out of memory";
        case INVALID_CONTEXT: return "invalid device context";
        case INVALID_PTX: return "mock: PTX not translated";
        case INVALID_HANDLE: return "invalid resource handle";
        case ILLEGAL_ADDRESS: return "an illegal memory access was encountered";
        case LAUNCH_FAILED: return "unspecified launch failure";
        case DRIVER_MISMATCH: return "system has unsupported display driver / cuda driver combination";
        default: return "mock: error";
    }
}

int cuGetErrorString(int error, const char **text) { *text = describe(error); return SUCCESS; }

// ---- Contexts

int cuCtxCreate_v2(Context **context) {
    *context = current = calloc(1, sizeof(Context));
    return current ? SUCCESS : OUT_OF_MEMORY;
}

int cuCtxSetCurrent(Context *context) { current = context; return SUCCESS; }
int cuCtxGetCacheConfig(int *config) { NEEDS_CONTEXT *config = 0; return SUCCESS; }
int cuCtxGetSharedMemConfig(int *config) { NEEDS_CONTEXT *config = 0; return SUCCESS; }
int cuCtxSynchronize(void) { NEEDS_CONTEXT return CODES[drain(&current->queue)]; }
int cuStreamSynchronize(void *stream) { return stream ? INVALID_HANDLE : cuCtxSynchronize(); }

int cuCtxDestroy_v2(Context *context) {
    if (!context || context->destroyed) return INVALID_CONTEXT;
    drain(&context->queue);
    context->destroyed = 1;
    return SUCCESS;
}

// ---- Memory

static int is_on_device(uint64_t address) { return address >> TAG_SHIFT == TAG; }
static size_t offset_of(uint64_t address) { return address % (1ul << OFFSET_BITS); }
static Memory *memory_at(uint64_t address) { return &current->buffers[(address >> OFFSET_BITS) % NUMBERS]; }

// No two contexts share a number, and a freed one does not come back for a million allocations.
int cuMemAlloc_v2(uint64_t *address, size_t size) {
    static _Atomic uint64_t allocations;
    NEEDS_CONTEXT
    if (!size) return INVALID_VALUE;
    do {
        *address = (uint64_t)TAG << TAG_SHIFT | (++allocations % NUMBERS) << OFFSET_BITS;
    } while (memory_at(*address)->size);
    return CODES[create_memory(memory_at(*address), size)];
}

// As on a card, freeing waits for the work in flight.
int cuMemFree_v2(uint64_t address) {
    if (!address) return SUCCESS;
    NEEDS_CONTEXT
    if (!is_on_device(address) || offset_of(address) || !memory_at(address)->size) return INVALID_VALUE;
    Outcome outcome = drain(&current->queue);
    free_memory(memory_at(address));
    return CODES[outcome];
}

int cuMemcpyAsync(uint64_t to, uint64_t from, size_t size, void *stream) {
    NEEDS_CONTEXT
    if (stream || is_on_device(to) == is_on_device(from)) return NOT_SUPPORTED;
    uint64_t device = is_on_device(to) ? to : from;
    Copy copy = {
        .command.run = device == to ? upload : download,
        .memory = memory_at(device),
        .offset = offset_of(device),
        .size = size,
        .host = (char *)(device == to ? from : to),
    };
    if (!holds(copy.memory, copy.offset, size)) return INVALID_VALUE;
    return CODES[enqueue_copy(&current->queue, copy)];
}

// ---- Kernels

int cuModuleLoadDataEx(Module **module, const char *ptx) {
    NEEDS_CONTEXT
    char folder[] = FOLDER "/modules/XXXXXX", text[2 * sizeof folder + 200];
    if (!mkdtemp(folder)) return INVALID_PTX;
    snprintf(text, sizeof text, "%s/kernel.ptx", folder);
    FILE *file = fopen(text, "w");
    fputs(ptx, file);
    fclose(file);

    snprintf(text, sizeof text, "cd '%s' && bash ../../compile-ptx.sh %s -DSQRT_ERROR=%s",
        folder,
        FMA ? "-fexpensive-optimizations -march=native -ffp-contract=fast" : "-ffp-contract=off",
        MISCOMPILE ? "1.0001" : "1");
    if (system(text)) return INVALID_PTX;
    snprintf(text, sizeof text, "%s/kernel.so", folder);
    void *library = dlopen(text, RTLD_NOW);
    if (!library) return INVALID_PTX;
    *module = malloc(sizeof(Module));
    **module = (Module){.context = current, .library = library};
    return SUCCESS;
}

int cuModuleUnload(Module *module) {
    NEEDS_CONTEXT
    if (!module || module->context != current) return INVALID_HANDLE;
    module->context = NULL;
    return SUCCESS;
}

// A module has one kernel, so it serves as the kernel's handle too.
int cuModuleGetFunction(Module **function, Module *module, const char *name) {
    NEEDS_CONTEXT
    if (module->context != current) return INVALID_HANDLE;
    module->kernel = dlsym(module->library, name);
    if (!module->kernel) return NOT_FOUND;
    module->argument_bytes = *(size_t *)dlsym(module->library, "argument_bytes");
    *function = module;
    return SUCCESS;
}

int cuOccupancyMaxPotentialBlockSize(int *grid, int *block, Module *function) {
    NEEDS_CONTEXT
    *grid = 1;
    *block = 32;
    return function->context == current ? SUCCESS : INVALID_HANDLE;
}

typedef struct {
    Command command;
    Module *module;
    int grid, block;
    uint64_t arguments[];
} Launch;

static Outcome run_kernel(Command *command) {
    Launch *launch = (Launch *)command;
    Module *module = launch->module;
    if (LOST || !module->context) return DEVICE_LOST;
    return module->kernel(launch->arguments, launch->grid, launch->block, module->context->buffers) ? BAD_ACCESS : DONE;
}

// ILGPU passes the arguments as one buffer: extra[1] is its address and extra[3] that of its size.
int cuLaunchKernel(Module *function, int gridX, int gridY, int gridZ, int blockX, int blockY, int blockZ,
                   int sharedBytes, void *stream, void **parameters, void **extra) {
    NEEDS_CONTEXT
    if (gridY * gridZ * blockY * blockZ != 1 || sharedBytes || stream || !extra) return NOT_SUPPORTED;
    if (function->context != current) return INVALID_HANDLE;
    size_t size = *(size_t *)extra[3];
    if (size != function->argument_bytes || gridX < 1 || blockX < 1 || blockX > 1024) return INVALID_VALUE;

    Launch *launch = malloc(sizeof(Launch) + size);
    *launch = (Launch){.command.run = run_kernel, .module = function, .grid = gridX, .block = blockX};
    memcpy(launch->arguments, extra[1], size);
    Outcome backing = back_launch();
    for (size_t word = 0; word < size / sizeof(uint64_t) && !backing; word++) {
        uint64_t address = launch->arguments[word];
        if (!is_on_device(address) || !memory_at(address)->size) continue;
        backing = back_memory(memory_at(address), &current->queue.backed);
    }
    return CODES[enqueue(&current->queue, &launch->command, backing)];
}
