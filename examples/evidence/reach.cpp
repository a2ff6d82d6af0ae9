// Whom could the employer's money have reached, and who could have paid the dealer?
#include "case.hpp"

#include <tinprov/algorithm/reach.hpp>

#include <iostream>

int main() try {
    using namespace example;
    for (const auto& [vertex, time, hops] : tinprov::reach_from(payments, std::array{employer}, {.hops = 2}))
        std::cout << "to the " << names.at(vertex) << " at " << time << ", hop " << hops << '\n';
    for (const auto& [vertex, time, hops] : tinprov::reach_to(payments, std::array{dealer}))
        std::cout << "from the " << names.at(vertex) << " at " << time << ", hop " << hops << '\n';
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
