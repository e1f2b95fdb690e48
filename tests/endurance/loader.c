/* Stands in front of the Vulkan loader, as libvulkan.so.1, in the folder that the program runs in.
   It keeps the number of live GPU objects in the file `objects`, and loses the device whenever a
   file `lose` appears. REAL is the path of the real loader. */
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { DEVICE_LOST = -4 };
typedef void *Lookup(void *, const char *);
static Lookup *device_lookup;
static int (*real_submit)(void *, unsigned, void *, void *);
static void (*real_destroy_device)(void *, void *);
static int live;
static void *lost_queue;

#define KINDS(X) \
    X(AllocateMemory, FreeMemory) X(CreateBuffer, DestroyBuffer) X(CreateImage, DestroyImage) \
    X(CreateImageView, DestroyImageView) X(CreateSemaphore, DestroySemaphore) \
    X(CreateDescriptorPool, DestroyDescriptorPool) X(CreateSwapchainKHR, DestroySwapchainKHR)

#define COUNT(make, end) \
    static int (*real_##make)(void *, void *, void *, void *); \
    static void (*real_##end)(void *, void *, void *); \
    static int make(void *device, void *info, void *allocator, void *out) { \
        live++; \
        return real_##make(device, info, allocator, out); \
    } \
    static void end(void *device, void *object, void *allocator) { \
        live -= object != NULL; \
        real_##end(device, object, allocator); \
    }
KINDS(COUNT)

static int submit(void *queue, unsigned count, void *submissions, void *fence) {
    int result = real_submit(queue, count, submissions, fence);
    FILE *file = fopen("objects.new", "w");
    fprintf(file, "%d", live);
    fclose(file);
    rename("objects.new", "objects");
    if (unlink("lose") == 0) lost_queue = queue;
    return queue == lost_queue ? DEVICE_LOST : result;
}

static void destroy_device(void *device, void *allocator) {
    lost_queue = NULL;
    real_destroy_device(device, allocator);
}

static void *look_up_for_device(void *device, const char *name) {
    void *real = device_lookup(device, name);
#define WRAP(wanted, own) if (real && !strcmp(name, wanted)) return real_##own = real, own;
#define WRAP_KIND(make, end) WRAP("vk" #make, make) WRAP("vk" #end, end)
    KINDS(WRAP_KIND)
    WRAP("vkQueueSubmit2", submit)
    WRAP("vkDestroyDevice", destroy_device)
    return real;
}

void *vkGetInstanceProcAddr(void *instance, const char *name) {
    void *real = ((Lookup *)dlsym(dlopen(REAL, RTLD_NOW), "vkGetInstanceProcAddr"))(instance, name);
    if (strcmp(name, "vkGetDeviceProcAddr")) return real;
    device_lookup = real;
    return look_up_for_device;
}
