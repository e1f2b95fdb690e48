// Stands before the real OpenXR loader, and gives Monado the faults of other runtimes. A fault lasts
// while the working folder has a file of its name. REAL_LOADER is the real one's path.

#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

// What OpenXR's structures begin with, and the first field of each that is changed here.
typedef struct { int32_t type; void *next; uint64_t flags; } WithFlags;
typedef struct { int32_t type; void *next; int32_t space_type; } SpaceInfo;
typedef struct { int32_t type; void *next; int64_t time, period; } FrameState;
typedef struct { int32_t type; void *next; int32_t views; int64_t time; void *space; } ViewInfo;
typedef int32_t (*Function)();

enum { POSITION_VALID = 2, STAGE = 3 };

static Function destroy_instance, create_space, locate_space, locate_views, wait_frame;
static void *stage;

static int has_fault(const char *name) { return access(name, F_OK) == 0; }

static Function real(const char *name) { return (Function)dlsym(dlopen(REAL_LOADER, RTLD_NOW), name); }

static int32_t faulty_destroy_instance(void *instance) {
    if (has_fault("hangs-on-close")) fputs("debug: the runtime hangs\n", stderr);
    while (has_fault("hangs-on-close")) usleep(10000);
    return destroy_instance(instance);
}

static int32_t faulty_create_space(void *session, SpaceInfo *info, void **space) {
    int32_t result = create_space(session, info, space);
    if (info->space_type == STAGE) stage = *space;
    return result;
}

static int32_t faulty_locate_space(void *space, void *base, int64_t time, WithFlags *location) {
    int32_t result = locate_space(space, base, time, location);
    if ((space == stage || base == stage) && has_fault("no-stage")) location->flags = 0;
    return result;
}

static int32_t faulty_locate_views(void *session, ViewInfo *info, WithFlags *state, uint32_t room, uint32_t *count, void *views) {
    int32_t result = locate_views(session, info, state, room, count, views);
    if (info->space == stage && has_fault("no-stage")) state->flags = 0;
    if (has_fault("no-view-position")) state->flags &= ~POSITION_VALID;
    return result;
}

static int32_t faulty_wait_frame(void *session, void *info, FrameState *state) {
    int32_t result = wait_frame(session, info, state);
    if (has_fault("stretched-period")) state->period *= 2;
    return result;
}

int32_t xrGetInstanceProcAddr(void *instance, const char *name, Function *function) {
    int32_t result = real(__func__)(instance, name, function);
#define REPLACE(NAME, ours) if (result == 0 && !strcmp(name, NAME)) ours = *function, *function = (Function)faulty_##ours
    REPLACE("xrDestroyInstance", destroy_instance);
    REPLACE("xrCreateReferenceSpace", create_space);
    REPLACE("xrLocateSpace", locate_space);
    REPLACE("xrLocateViews", locate_views);
    REPLACE("xrWaitFrame", wait_frame);
    return result;
}

int32_t xrCreateInstance(void *info, void *instance) { return real(__func__)(info, instance); }

int32_t xrEnumerateInstanceExtensionProperties(char *layer, uint32_t room, uint32_t *count, void *properties) {
    return real(__func__)(layer, room, count, properties);
}
