// Who only passes money on?
#include "case.hpp"

#include <tinprov/algorithm/rank.hpp>
#include <tinprov/lots.hpp>

#include <iostream>

int main() try {
    using namespace example;
    tinprov::Tracker<tinprov::Fifo, std::int64_t> tracker;
    const auto ranks = tinprov::rank(tracker, payments);
    for (tinprov::VertexId v = 0; v < ranks.size(); ++v)
        if (ranks[v].pass_through > 0.95) std::cout << "the " << names.at(v) << " passes it on\n";
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
