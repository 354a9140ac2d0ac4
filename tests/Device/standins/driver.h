// What both stand-in drivers share: their settings, a queue whose work is done late, and memory that is backed late.
//
// A setting starts from the environment variable STANDIN_ and its name. A test changes it with standin_set.
//   FMA=1           fuses multiply-adds in kernels compiled from then on, as real cards do
//   LARGEST=BYTES   refuses to create any larger buffer
//   MEMORY=BYTES    backs no more than this in one context, and says so only when a buffer is first used
//   REFUSE_LAUNCH=N refuses memory to the Nth launch from now, and to that one only
//   LATE_ERRORS=1   accepts a command that will be refused memory, and fails it when its turn comes
//   LOST=1          fails the next launch when its turn comes, and every later call in its context
//   COPY_DELAY=US   sleeps this many microseconds before each copy
//   DEVICES=N       CUDA: reports N devices
//   MISCOMPILE=1    CUDA: makes every square root wrong by one part in 10,000
//   START_ERROR=N   CUDA: fails cuInit with this code
// These count, and a test reads them with standin_get:
//   BUFFERS         buffers not yet freed
//   REFUSALS        times that memory was refused
//   UPLOADED        bytes copied to the device
//   DOWNLOADED      bytes copied back
//   INSIDE          nanoseconds of the calling threads' processor time spent on queued work and on backing and freeing memory
#define _GNU_SOURCE
#include <dlfcn.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define SETTINGS(X) \
    X(FMA, 0) X(LARGEST, LONG_MAX) X(MEMORY, LONG_MAX) X(REFUSE_LAUNCH, 0) X(LATE_ERRORS, 0) X(LOST, 0) \
    X(COPY_DELAY, 0) X(DEVICES, 1) X(MISCOMPILE, 0) X(START_ERROR, 0) X(BUFFERS, 0) X(REFUSALS, 0) \
    X(UPLOADED, 0) X(DOWNLOADED, 0) X(INSIDE, 0)

#define DECLARE(name, otherwise) static _Atomic long name = otherwise;
SETTINGS(DECLARE)

__attribute__((constructor)) static void read_environment(void) {
#define READ(name, otherwise) if (getenv("STANDIN_" #name)) name = atol(getenv("STANDIN_" #name));
    SETTINGS(READ)
}

static _Atomic long *setting(const char *wanted) {
#define FIND(name, otherwise) if (!strcmp(wanted, #name)) return &name;
    SETTINGS(FIND)
    abort();
}

int64_t standin_get(const char *name) { return *setting(name); }
void standin_set(const char *name, int64_t value) { *setting(name) = value; }

static long nanoseconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec * 1000000000 + now.tv_nsec;
}

#define TIMED(statement) do { \
    long began = nanoseconds(CLOCK_THREAD_CPUTIME_ID); \
    statement; \
    INSIDE += nanoseconds(CLOCK_THREAD_CPUTIME_ID) - began; \
} while (0)

// A function to call just before each copy is made, which is the worst moment for a collection; or null.
static void (*_Atomic before_copy)(void);
void standin_before_copy(void (*function)(void)) { before_copy = function; }

// Each driver has its own codes for these.
typedef enum { DONE, NO_MEMORY, BAD_ACCESS, DEVICE_LOST } Outcome;

// ---- Memory

// New memory and the margins around it are all NaN, so that reading either shows.
enum { MARGIN = 4096, UNWRITTEN = 0xff };

typedef struct {
    char *bytes;  // null until first used
    size_t size;
    long *backed;  // the context's total, which counts this once it is used
} Memory;

static Outcome refuse(void) {
    REFUSALS++;
    return NO_MEMORY;
}

static Outcome create_memory(Memory *memory, size_t size) {
    if (size > (size_t)LARGEST) return refuse();
    *memory = (Memory){.size = size};
    BUFFERS++;
    return DONE;
}

static Outcome back_memory(Memory *memory, long *backed) {
    if (memory->bytes) return DONE;
    char *start;
    size_t whole = memory->size + 2 * MARGIN;
    if (*backed + (long)memory->size > MEMORY || posix_memalign((void **)&start, 256, whole)) return refuse();
    TIMED(memory->bytes = (char *)memset(start, UNWRITTEN, whole) + MARGIN);
    memory->backed = backed;
    *backed += memory->size;
    return DONE;
}

static void free_memory(Memory *memory) {
    if (memory->bytes) {
        TIMED(free(memory->bytes - MARGIN));
        *memory->backed -= memory->size;
    }
    *memory = (Memory){0};
    BUFFERS--;
}

static int holds(const Memory *memory, size_t offset, size_t size) {
    return offset < memory->size && size <= memory->size - offset;
}

// ---- Commands
//
// Nothing is done until the host waits, which is as late as a driver may do it. A host pointer is followed only then.
// A queue has no lock: the library must use a device from one thread at a time.

typedef struct Command {
    struct Command *next;
    Outcome (*run)(struct Command *);  // null for one that was refused memory
} Command;

typedef struct {
    Command *first, *last;
    Outcome fatal;  // once set, the context is of no more use
    long backed;    // the bytes of its buffers; ILGPU gives a context one queue
} Queue;

// Takes a command from malloc, with the outcome of backing its buffers. Returns what the host is told at once.
static Outcome enqueue(Queue *queue, Command *command, Outcome backing) {
    if (queue->fatal || (backing && !LATE_ERRORS)) {
        free(command);
        return queue->fatal ? queue->fatal : backing;
    }
    if (backing) command->run = NULL;
    command->next = NULL;
    *(queue->first ? &queue->last->next : &queue->first) = command;
    queue->last = command;
    return DONE;
}

// Does the queued work in order. The commands behind one that fails are dropped.
static Outcome drain(Queue *queue) {
    Outcome outcome = queue->fatal;
    while (queue->first) {
        Command *command = queue->first;
        queue->first = command->next;
        if (!outcome) TIMED(outcome = command->run ? command->run(command) : NO_MEMORY);
        free(command);
    }
    if (outcome != NO_MEMORY) queue->fatal = outcome;
    return outcome;
}

// What a launch needs beyond its buffers: registers spilled to memory, and the driver's own tables.
static Outcome back_launch(void) { return REFUSE_LAUNCH > 0 && --REFUSE_LAUNCH == 0 ? refuse() : DONE; }

typedef struct {
    Command command;
    Memory *memory;
    size_t offset, size;
    char *host;
} Copy;

static void delay_copy(void) {
    void (*function)(void) = before_copy;
    if (function) function();
    if (COPY_DELAY) usleep(COPY_DELAY);
}

static Outcome upload(Command *command) {
    Copy *copy = (Copy *)command;
    delay_copy();
    memcpy(copy->memory->bytes + copy->offset, copy->host, copy->size);
    UPLOADED += copy->size;
    return DONE;
}

static Outcome download(Command *command) {
    Copy *copy = (Copy *)command;
    delay_copy();
    memcpy(copy->host, copy->memory->bytes + copy->offset, copy->size);
    DOWNLOADED += copy->size;
    return DONE;
}

static Outcome enqueue_copy(Queue *queue, Copy copy) {
    Copy *kept = malloc(sizeof copy);
    *kept = copy;
    return enqueue(queue, &kept->command, back_memory(copy.memory, &queue->backed));
}
