// How much of the client's money does the dealer hold, however it is counted?
#include "case.hpp"

#include <tinprov/algorithm/bounds.hpp>

#include <iostream>

int main() try {
    using namespace example;
    const auto range = tinprov::bounds(payments, stolen, std::array{dealer});
    std::cout << "the dealer holds between " << range.least << " and " << range.most << '\n';
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
