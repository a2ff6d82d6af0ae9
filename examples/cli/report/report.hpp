#pragma once

#include "analysis/analysis.hpp"
#include "output/value.hpp"
#include "report/command.hpp"

#include <cstddef>
#include <string>
#include <vector>

namespace cli {

struct Study;

/// A page about one vertex or origin, with a part for each asset that has it.
class Report {
public:
    /// Throws `UsageError` if this build cannot make one.
    explicit Report(const Context& context, Command command);

    /// The network has all its rows. Throws `InputError`.
    void add(const Network& network);

    /// One HTML file, which needs no other.
    [[nodiscard]] std::string page(const Dataset& data) const;

private:
    void add_part(Study study);

    Context context_;
    Command command_;
    std::vector<Value> parts_;
    std::size_t assets_left_out_ = 0;
};

} // namespace cli
