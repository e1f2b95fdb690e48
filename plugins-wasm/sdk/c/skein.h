// Write layouts, generators and analyses for Skein, in C or C++.
//
// These are the calls that most layouts need. `plugin.h` has the whole interface, with the names and
// the comments of `plugin.wit`. C++ has no exceptions here: a `throw` ends the run.
#pragma once

#include "plugin.h"

#ifdef __cplusplus
extern "C" {
#endif

// Your plug-in. It returns NULL, or else why it refuses the graph. `rand` has the run's seed.
const char *skein_run(void);

uint32_t skein_vertex_count(void);
uint32_t skein_edge_count(void);
// Each edge's source, then its target. Give the list to `free`.
uint32_t *skein_ends(void);
// The value of a parameter that is a number, or is true (1) or false (0).
double skein_number(const char *name);
void skein_set_position(uint32_t vertex, double x, double y, double z);
// Shows all that has been written, under a caption, and waits until the person moves on.
void skein_step(const char *caption);

#ifdef __cplusplus
}
#endif
