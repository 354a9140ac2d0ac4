// A libOpenCL.so in front of the real loader, so that an unmodified ILGPU runs on PoCL 3.1.
//
// ILGPU demands the generic address space, which PoCL lacks. The shim claims it and strips it from the source, which is valid
// because CPU memory is flat. That hides address-space errors, so the tests also pass the untouched source through clang.
//
//   STANDIN_FMA=1   lets the compiler fuse multiply-adds, as real cards do
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

enum { CL_DEVICE_GENERIC_ADDRESS_SPACE_SUPPORT = 0x1069 };

#define REAL(function) ((typeof(&function))dlsym(RTLD_NEXT, #function))

int clGetDeviceInfo(void *device, unsigned what, size_t size, void *value, size_t *written) {
    if (what != CL_DEVICE_GENERIC_ADDRESS_SPACE_SUPPORT) return REAL(clGetDeviceInfo)(device, what, size, value, written);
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
    char *out = stpcpy(lowered, getenv("STANDIN_FMA") ? "#pragma clang fp contract(fast)\n" : "#pragma OPENCL FP_CONTRACT OFF\n");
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
