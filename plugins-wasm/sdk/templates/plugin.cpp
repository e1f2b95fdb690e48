#include <algorithm>
#include <iostream>
#include <vector>

#include "skein.h"

// By the sieve of Eratosthenes. There is always a prime below twice the number.
static uint64_t prime_from(uint64_t least) {
    std::vector<bool> is_prime(2 * least, true);
    for (uint64_t number = 2;; number++) {
        if (number >= least && is_prime[number]) return number;
        for (uint64_t multiple = 2 * number; multiple < is_prime.size(); multiple += number) {
            is_prime[multiple] = false;
        }
    }
}

const char *skein_run() {
    const double spacing = skein_number("spacing");
    const uint32_t count = skein_vertex_count();
    const uint64_t prime = prime_from(std::max(count, 2u));
    for (uint64_t x = 0; x < count; x++) {
        const uint64_t y = x * x % prime, z = y * x % prime;
        skein_set_position(x, x * spacing, y * spacing, z * spacing);
    }
    std::cout << "The prime is " << prime << "\n";
    return nullptr;
}
