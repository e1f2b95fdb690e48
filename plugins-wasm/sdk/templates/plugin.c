#include <stdio.h>

#include "skein.h"

static bool is_prime(uint64_t number) {
    for (uint64_t divisor = 2; divisor * divisor <= number; divisor++) {
        if (number % divisor == 0) return false;
    }
    return true;
}

const char *skein_run(void) {
    double spacing = skein_number("spacing");
    uint32_t count = skein_vertex_count();
    uint64_t prime = count < 2 ? 2 : count;
    while (!is_prime(prime)) prime++;
    for (uint64_t x = 0; x < count; x++) {
        uint64_t y = x * x % prime, z = y * x % prime;
        skein_set_position(x, x * spacing, y * spacing, z * spacing);
    }
    printf("The prime is %llu\n", prime);
    return NULL;
}
