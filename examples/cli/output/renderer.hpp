#pragma once

#include "base/interface.hpp"
#include "output/spool.hpp"
#include "output/value.hpp"

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cli {

using Fields = std::vector<std::string>;

/// Writes records in one format. A record is one line, and a name stays text wherever it is opened.
class Renderer : public Interface {
public:
    Renderer(Spool& spool, Fields fields) : spool_(&spool), fields_(std::move(fields)) {}

    /// Whether a file that starts with this line has these fields in this format, so that records can be added to it.
    [[nodiscard]] virtual bool could_have_written(std::string_view first_line) const = 0;

    /// One value for each field.
    virtual void add(const Record& record) = 0;

    /// Gives the spool all that it has kept back. Unless this `is_end`, more records may follow.
    virtual void flush(bool is_end) = 0;

protected:
    [[nodiscard]] Spool& spool() const { return *spool_; }
    [[nodiscard]] const Fields& fields() const { return fields_; }

private:
    Spool* spool_;
    Fields fields_;
};

} // namespace cli
