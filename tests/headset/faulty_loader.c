// Stands before the real OpenXR loader, and gives Monado the faults of other runtimes, and their
// models of controllers. Each lasts while the working folder has a file of its name. REAL_LOADER is the real one's path.

#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// What OpenXR's structures begin with, and the first field of each that is changed here.
typedef struct { int32_t type; void *next; uint64_t flags; } WithFlags;
typedef struct { int32_t type; void *next; int32_t space_type; } SpaceInfo;
typedef struct { int32_t type; void *next; int64_t time, period; } FrameState;
typedef struct { int32_t type; void *next; int32_t views; int64_t time; void *space; } ViewInfo;
typedef struct { int32_t type; void *next; uint32_t room, count; char *bytes; } AssetData;
typedef struct { int32_t type; void *next; uint32_t count; uint64_t *paths; } PathsInfo;
typedef struct { int32_t type; void *next; int32_t space_type; float pose[7]; } PosedSpaceInfo;
typedef struct { int32_t type; void *next; char name[128]; uint32_t version; } Extension;
typedef struct { int32_t type; void *next; char rest[280]; uint32_t layers; void *names; uint32_t count; const char **extensions; } InstanceInfo;
typedef int32_t (*Function)();

enum { POSITION_VALID = 2, VIEW = 1, STAGE = 3, SPACE_INFO = 37 };

static const char *MODEL_EXTENSIONS[] = {"XR_EXT_uuid", "XR_EXT_render_model", "XR_EXT_interaction_render_model"};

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

// With `model.glb`, the right hand has that model, which floats before the head.
static int32_t succeed(void) { return 0; }

static int32_t list_models(void *session, void *info, uint32_t room, uint32_t *count, uint64_t *ids) {
    *count = 1;
    if (room) *ids = 1;
    return 0;
}

static int32_t create_model_space(void *session, void *info, void **space) {
    return create_space(session, &(PosedSpaceInfo){SPACE_INFO, NULL, VIEW, {0, 0, 0, 1, 0, 0, -0.3}}, space);
}

static int32_t read_model(void *asset, void *info, AssetData *data) {
    FILE *file = fopen("model.glb", "rb");
    if (data->room) fread(data->bytes, 1, data->room, file);
    fseek(file, 0, SEEK_END);
    data->count = ftell(file);
    return fclose(file);
}

static int32_t name_hand(void *model, PathsInfo *info, uint64_t *path) {
    *path = info->paths[1];
    return 0;
}

int32_t xrGetInstanceProcAddr(void *instance, const char *name, Function *function) {
    if (strstr(name, "RenderModel")) {
        *function = strstr(name, "ModelIds")    ? (Function)list_models
                    : strstr(name, "Space")     ? (Function)create_model_space
                    : strstr(name, "AssetData") ? (Function)read_model
                    : strstr(name, "UserPath")  ? (Function)name_hand
                                                : (Function)succeed;
        return 0;
    }
    int32_t result = real(__func__)(instance, name, function);
#define REPLACE(NAME, ours) if (result == 0 && !strcmp(name, NAME)) ours = *function, *function = (Function)faulty_##ours
    REPLACE("xrDestroyInstance", destroy_instance);
    REPLACE("xrCreateReferenceSpace", create_space);
    REPLACE("xrLocateSpace", locate_space);
    REPLACE("xrLocateViews", locate_views);
    REPLACE("xrWaitFrame", wait_frame);
    return result;
}

int32_t xrCreateInstance(InstanceInfo *info, void *instance) {
    InstanceInfo known = *info;
    known.extensions = calloc(info->count, sizeof(char *)), known.count = 0;
    for (uint32_t index = 0; index < info->count; index++) {
        const char *name = info->extensions[index];
        if (!strstr(name, "render_model") && !strstr(name, "_uuid")) known.extensions[known.count++] = name;
    }
    return real(__func__)(&known, instance);
}

int32_t xrEnumerateInstanceExtensionProperties(char *layer, uint32_t room, uint32_t *count, Extension *extensions) {
    int32_t result = real(__func__)(layer, room, count, extensions);
    for (int index = 0; index < 3 && has_fault("model.glb"); index++, ++*count) {
        if (room) strcpy(extensions[*count].name, MODEL_EXTENSIONS[index]);
    }
    return result;
}
