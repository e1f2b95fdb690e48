#include "skein.h"

#include <stdio.h>
#include <stdlib.h>

static plugin_string_t text(const char *words) {
    plugin_string_t string;
    plugin_string_set(&string, words);
    return string;
}

static _Noreturn void fail(const char *words) {
    plugin_string_t message = text(words);
    fflush(NULL);
    skein_plugin_control_fail(&message);
    abort();
}

uint32_t skein_vertex_count(void) {
    return skein_plugin_graph_count(SKEIN_PLUGIN_GRAPH_DOMAIN_VERTEX);
}

uint32_t skein_edge_count(void) {
    return skein_plugin_graph_count(SKEIN_PLUGIN_GRAPH_DOMAIN_EDGE);
}

uint32_t *skein_ends(void) {
    plugin_list_u32_t ends;
    skein_plugin_graph_ends(&ends);
    return ends.len > 0 ? ends.ptr : NULL;
}

double skein_number(const char *name) {
    plugin_string_t key = text(name);
    skein_plugin_control_value_t value;
    skein_plugin_control_parameter(&key, &value);
    switch (value.tag) {
        case SKEIN_PLUGIN_GRAPH_VALUE_BOOLEAN: return value.val.boolean;
        case SKEIN_PLUGIN_GRAPH_VALUE_INTEGER: return value.val.integer;
        case SKEIN_PLUGIN_GRAPH_VALUE_REAL: return value.val.real;
        default: fail("it read a parameter that is text as a number");
    }
}

void skein_set_position(uint32_t vertex, double x, double y, double z) {
    plugin_list_u32_t vertices = {&vertex, 1};
    plugin_list_f64_t coordinates = {(double[]){x, y, z}, 3};
    skein_plugin_graph_set_positions(&vertices, &coordinates);
}

void skein_step(const char *caption) {
    plugin_string_t words = text(caption);
    skein_plugin_control_step(&words);
}

bool exports_plugin_run(plugin_string_t *error) {
    srand(skein_plugin_control_seed());
    const char *refusal = skein_run();
    fflush(NULL);
    if (refusal) plugin_string_dup(error, refusal);
    return !refusal;
}

// What `throw` calls, and what the C++ library for WebAssembly lacks.
void *__cxa_allocate_exception(size_t size) {
    (void)size;
    fail("it threw an exception");
}

void __cxa_throw(void *exception, void *type, void (*destructor)(void *)) {
    (void)exception, (void)type, (void)destructor;
    abort();
}

// `plugin.c` asks for the world's types by this name. `skein plugins build` adds them itself.
void __component_type_object_force_link_plugin(void) {}
