// Preloaded, makes a process see WSL2: /proc/version bears its mark, and /usr/lib/wsl/lib is the folder of the
// stand-ins.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#define NEXT(function) ((typeof(&function))dlsym(RTLD_NEXT, #function))
#define DRIVERS "/usr/lib/wsl/lib"

static const char *redirect(const char *path) {
    static __thread char inside[PATH_MAX];
    if (path && !strcmp(path, "/proc/version")) return FOLDER "/wsl/version";
    if (!path || strncmp(path, DRIVERS, strlen(DRIVERS))) return path;
    snprintf(inside, sizeof inside, "%s/wsl/lib%s", FOLDER, path + strlen(DRIVERS));
    return inside;
}

int open64(const char *path, int flags, int mode) { return NEXT(open64)(redirect(path), flags, mode); }
void *dlopen(const char *path, int flags) { return NEXT(dlopen)(redirect(path), flags); }

// .NET calls one or the other, by the C library that it was built against.
int stat64(const char *path, void *status) { return NEXT(stat64)(redirect(path), status); }
int __xstat64(int version, const char *path, void *status) { return NEXT(__xstat64)(version, redirect(path), status); }
