// A libOpenCL.so.1 in front of the real loader, so that an unmodified ILGPU runs on PoCL 3.1. It keeps the buffers and
// the queue itself, with the settings of driver.h, and leaves PoCL to compile and run the kernels.
//
// ILGPU demands the generic address space, which PoCL lacks. The shim claims it and strips it from the source, which is valid
// because CPU memory is flat. That hides address-space errors, so the tests also pass the untouched source through clang.
//
// A kernel's accesses are not checked one by one. A write into the margin around a buffer fails the launch, and a read
// from it gives NaN.
#include "driver.h"

enum {
    SUCCESS = 0, ALLOCATION_FAILURE = -4, OUT_OF_RESOURCES = -5, OUT_OF_HOST_MEMORY = -6, COMMAND_FAILED = -14,
    INVALID_VALUE = -30, INVALID_CONTEXT = -34, INVALID_COMMAND_QUEUE = -36, INVALID_MEM_OBJECT = -38,
    INVALID_ARG_INDEX = -49, INVALID_ARG_SIZE = -51, INVALID_OPERATION = -59, INVALID_BUFFER_SIZE = -61
};

static const int CODES[] = {
    [DONE] = SUCCESS, [NO_MEMORY] = ALLOCATION_FAILURE,
    [BAD_ACCESS] = OUT_OF_RESOURCES, [DEVICE_LOST] = OUT_OF_RESOURCES
};

enum {
    DEVICE_TYPE_CPU = 2, MEM_USE_HOST_PTR = 8, DEVICE_GENERIC_ADDRESS_SPACE_SUPPORT = 0x1069, KERNEL_CONTEXT = 0x1193
};

// ---- The real loader

static void *loader;

__attribute__((constructor)) static void open_loader(void) {
    loader = dlopen(LOADER, RTLD_NOW | RTLD_DEEPBIND);
    if (!loader) abort();
}

#define REAL(function) ((typeof(&function))dlsym(loader, #function))

// None of these takes more than six arguments, each an integer or a pointer.
#define FORWARD(name) \
    void *name(void *a, void *b, void *c, void *d, void *e, void *f) { return REAL(name)(a, b, c, d, e, f); }
FORWARD(clGetPlatformIDs)
FORWARD(clGetPlatformInfo)
FORWARD(clGetExtensionFunctionAddressForPlatform)
FORWARD(clCreateContext)
FORWARD(clReleaseContext)
FORWARD(clBuildProgram)
FORWARD(clGetProgramBuildInfo)
FORWARD(clReleaseProgram)

int clGetKernelInfo(void *kernel, unsigned what, size_t size, void *value, size_t *written);

// ---- Devices and programs

// Only a processor shares the host's memory, so a machine's real cards are left out.
int clGetDeviceIDs(void *platform, uint64_t type, unsigned room, void **devices, unsigned *count) {
    return REAL(clGetDeviceIDs)(platform, DEVICE_TYPE_CPU, room, devices, count);
}

int clGetDeviceInfo(void *device, unsigned what, size_t size, void *value, size_t *written) {
    if (what != DEVICE_GENERIC_ADDRESS_SPACE_SUPPORT) return REAL(clGetDeviceInfo)(device, what, size, value, written);
    if (value) *(int *)value = 1;
    if (written) *written = sizeof(int);
    return 0;
}

// The length of a cast such as "(type_12)" at this place, or 0.
static size_t cast_length(const char *text) {
    if (strncmp(text, "(type_", 6)) return 0;
    size_t length = 6 + strspn(text + 6, "0123456789");
    return text[length] == ')' ? length + 1 : 0;
}

// ILGPU passes its source as one string.
void *clCreateProgramWithSource(void *context, unsigned count, const char **sources, const size_t *lengths, int *error) {
    size_t length = lengths && lengths[0] ? lengths[0] : strlen(sources[0]);
    char *lowered = malloc(2 * length + 100);
    // OpenCL's own pragma fuses only within an expression, and ILGPU writes one operation to a statement.
    char *out = stpcpy(lowered, FMA ? "#pragma clang fp contract(fast)\n" : "#pragma OPENCL FP_CONTRACT OFF\n");
    for (const char *in = sources[0]; in < sources[0] + length;) {
        size_t cast = cast_length(in);
        if (!strncmp(in, "__generic", 9)) {
            in += 9;
        } else if (cast) {
            // A pointer may change address space only by way of an integer.
            out = stpcpy(mempcpy(out, in, cast), "(size_t)");
            in += cast;
        } else {
            *out++ = *in++;
        }
    }
    *out = 0;
    void *program = REAL(clCreateProgramWithSource)(context, 1, (const char **)&lowered, 0, error);
    free(lowered);
    return program;
}

// ---- Queues

typedef struct {
    void *real;  // null once released
    void *context;
    Queue queue;
} CommandQueue;

CommandQueue *clCreateCommandQueueWithProperties(void *context, void *device, void *properties, int *error) {
    CommandQueue *queue = calloc(1, sizeof *queue);
    queue->real = REAL(clCreateCommandQueueWithProperties)(context, device, properties, error);
    queue->context = context;
    return queue;
}

int clFlush(CommandQueue *queue) { return queue->real ? CODES[queue->queue.fatal] : INVALID_COMMAND_QUEUE; }

// As the standard allows, this does not tell of a command that failed. Only an event does.
int clFinish(CommandQueue *queue) {
    if (!queue->real) return INVALID_COMMAND_QUEUE;
    drain(&queue->queue);
    return CODES[queue->queue.fatal];
}

int clReleaseCommandQueue(CommandQueue *queue) {
    if (!queue->real) return INVALID_COMMAND_QUEUE;
    drain(&queue->queue);
    void *real = queue->real;
    queue->real = NULL;
    return REAL(clReleaseCommandQueue)(real);
}

// The queue is in order, so a barrier adds nothing, and its event can be the queue itself.
int clEnqueueBarrierWithWaitList(CommandQueue *queue, unsigned waits, void *events, CommandQueue **event) {
    if (waits) return INVALID_OPERATION;
    if (event) *event = queue;
    return clFlush(queue);
}

int clWaitForEvents(unsigned count, CommandQueue **events) {
    if (count != 1) return INVALID_OPERATION;
    return drain(&events[0]->queue) ? COMMAND_FAILED : SUCCESS;
}

int clReleaseEvent(CommandQueue *event) { return SUCCESS; }

// ---- Buffers

typedef struct {
    Memory memory;
    void *context;  // null once released
    CommandQueue *user;
} Buffer;

// A handle is never given out twice, so that a stale one gets an error.
enum { MOST_BUFFERS = 1 << 22 };
static Buffer buffers[MOST_BUFFERS];

static int is_buffer(const Buffer *handle) { return handle >= buffers && handle < buffers + MOST_BUFFERS; }

Buffer *clCreateBuffer(void *context, uint64_t flags, size_t size, void *host, int *error) {
    static _Atomic long created;
    long number = created++;
    if (host || number >= MOST_BUFFERS) {
        *error = host ? INVALID_OPERATION : OUT_OF_HOST_MEMORY;
        return NULL;
    }
    *error = !size || create_memory(&buffers[number].memory, size) ? INVALID_BUFFER_SIZE : SUCCESS;
    if (*error) return NULL;
    buffers[number].context = context;
    return &buffers[number];
}

// The commands already queued may still use the buffer, so they are done first.
int clReleaseMemObject(Buffer *buffer) {
    if (!is_buffer(buffer) || !buffer->context) return INVALID_MEM_OBJECT;
    if (buffer->user) drain(&buffer->user->queue);
    buffer->context = NULL;
    free_memory(&buffer->memory);
    return SUCCESS;
}

static int use_buffer(CommandQueue *queue, Buffer *buffer) {
    if (!queue->real) return INVALID_COMMAND_QUEUE;
    if (!is_buffer(buffer) || !buffer->context) return INVALID_MEM_OBJECT;
    if (buffer->context != queue->context) return INVALID_CONTEXT;
    buffer->user = queue;
    return SUCCESS;
}

static int copy_buffer(Outcome (*run)(Command *), CommandQueue *queue, Buffer *buffer, unsigned blocking,
                       size_t offset, size_t size, void *host) {
    int error = use_buffer(queue, buffer);
    if (error) return error;
    if (blocking) return INVALID_OPERATION;
    if (!holds(&buffer->memory, offset, size)) return INVALID_VALUE;
    Copy copy = {.command.run = run, .memory = &buffer->memory, .offset = offset, .size = size, .host = host};
    return CODES[enqueue_copy(&queue->queue, copy)];
}

int clEnqueueWriteBuffer(CommandQueue *queue, Buffer *buffer, unsigned blocking, size_t offset, size_t size,
                         void *host) {
    return copy_buffer(upload, queue, buffer, blocking, offset, size, host);
}

int clEnqueueReadBuffer(CommandQueue *queue, Buffer *buffer, unsigned blocking, size_t offset, size_t size,
                        void *host) {
    return copy_buffer(download, queue, buffer, blocking, offset, size, host);
}

// ---- Kernels

enum { MOST_ARGUMENTS = 16, LARGEST_ARGUMENT = 256 };

typedef struct {
    size_t size;
    Buffer *buffer;  // null for a plain value
    char value[LARGEST_ARGUMENT];
} Argument;

typedef struct {
    void *real;
    void *context;
    Argument arguments[MOST_ARGUMENTS];
} Kernel;

Kernel *clCreateKernel(void *program, const char *name, int *error) {
    void *real = REAL(clCreateKernel)(program, name, error);
    if (!real) return NULL;
    Kernel *kernel = calloc(1, sizeof *kernel);
    kernel->real = real;
    *error = REAL(clGetKernelInfo)(real, KERNEL_CONTEXT, sizeof kernel->context, &kernel->context, NULL);
    return kernel;
}

int clGetKernelWorkGroupInfo(Kernel *kernel, void *device, unsigned what, size_t size, void *value, size_t *written) {
    return REAL(clGetKernelWorkGroupInfo)(kernel->real, device, what, size, value, written);
}

int clReleaseKernel(Kernel *kernel) {
    int error = REAL(clReleaseKernel)(kernel->real);
    kernel->real = kernel->context = NULL;
    return error;
}

int clSetKernelArg(Kernel *kernel, unsigned index, size_t size, const void *value) {
    if (index >= MOST_ARGUMENTS) return INVALID_ARG_INDEX;
    if (size > LARGEST_ARGUMENT || !value) return INVALID_ARG_SIZE;
    Argument *argument = &kernel->arguments[index];
    argument->size = size;
    argument->buffer = size == sizeof(Buffer *) && is_buffer(*(Buffer **)value) ? *(Buffer **)value : NULL;
    memcpy(argument->value, value, size);
    return SUCCESS;
}

typedef struct {
    Command command;
    CommandQueue *queue;
    Kernel kernel;  // with the arguments that it had when it was queued
    unsigned dimensions;
    size_t global[3], local[3];
} Launch;

int clEnqueueNDRangeKernel(CommandQueue *queue, Kernel *kernel, unsigned dimensions, size_t *offsets, size_t *global,
                           size_t *local, unsigned waits, void *events, void *event);

static int margins_are_whole(const Memory *memory) {
    for (size_t index = 0; index < MARGIN; index++) {
        unsigned char before = memory->bytes[-1 - (long)index], after = memory->bytes[memory->size + index];
        if (before != UNWRITTEN || after != UNWRITTEN) return 0;
    }
    return 1;
}

// Lends PoCL each buffer's bytes for the length of one launch.
static Outcome run_kernel(Command *command) {
    if (LOST) return DEVICE_LOST;
    Launch *launch = (Launch *)command;
    Kernel *kernel = &launch->kernel;
    void *lent[MOST_ARGUMENTS] = {0};
    int error = SUCCESS;
    for (unsigned index = 0; index < MOST_ARGUMENTS && kernel->arguments[index].size && !error; index++) {
        Argument *argument = &kernel->arguments[index];
        if (argument->buffer) {
            Memory *memory = &argument->buffer->memory;
            lent[index] = REAL(clCreateBuffer)(kernel->context, MEM_USE_HOST_PTR, memory->size, memory->bytes, &error);
        }
        void *value = argument->buffer ? (void *)&lent[index] : argument->value;
        if (!error) error = REAL(clSetKernelArg)(kernel->real, index, argument->size, value);
    }

    void *queue = launch->queue->real;
    if (!error) {
        error = REAL(clEnqueueNDRangeKernel)(
            queue, kernel->real, launch->dimensions, NULL, launch->global, launch->local, 0, NULL, NULL);
    }
    if (!error) error = REAL(clFinish)(queue);

    Outcome outcome = error ? DEVICE_LOST : DONE;
    for (unsigned index = 0; index < MOST_ARGUMENTS; index++) {
        if (!lent[index]) continue;
        REAL(clReleaseMemObject)(lent[index]);
        if (!margins_are_whole(&kernel->arguments[index].buffer->memory)) outcome = BAD_ACCESS;
    }
    return outcome;
}

int clEnqueueNDRangeKernel(CommandQueue *queue, Kernel *kernel, unsigned dimensions, size_t *offsets, size_t *global,
                           size_t *local, unsigned waits, void *events, void *event) {
    if (offsets || waits || event || !local || dimensions > 3) return INVALID_OPERATION;
    if (kernel->context != queue->context) return INVALID_CONTEXT;
    Outcome backing = back_launch();
    for (unsigned index = 0; index < MOST_ARGUMENTS; index++) {
        Buffer *buffer = kernel->arguments[index].buffer;
        if (!buffer) continue;
        int error = use_buffer(queue, buffer);
        if (error) return error;
        if (!backing) backing = back_memory(&buffer->memory, &queue->queue.backed);
    }

    Launch *launch = malloc(sizeof *launch);
    *launch = (Launch){.command.run = run_kernel, .queue = queue, .kernel = *kernel, .dimensions = dimensions};
    memcpy(launch->global, global, dimensions * sizeof *global);
    memcpy(launch->local, local, dimensions * sizeof *local);
    return CODES[enqueue(&queue->queue, &launch->command, backing)];
}
