#pragma once

#include "inquiry/inquiry.hpp"
#include "output/cell.hpp"

#include <cstddef>
#include <string>
#include <vector>

namespace cli {

/// A page about one vertex or origin, with a part for each asset that has it.
class Report {
public:
    /// Throws `UsageError` if this build cannot make one.
    explicit Report(const Context& context);

    /// The network has all its rows. Throws `InputError`.
    void add(Network& network);

    /// One HTML file, which needs no other.
    [[nodiscard]] std::string page(const Dataset& data) const;

private:
    Context context_;
    std::vector<Cell> parts_;
};

} // namespace cli
