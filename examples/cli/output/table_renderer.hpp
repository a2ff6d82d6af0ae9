#pragma once

#include "output/renderer.hpp"

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace cli {

/// Names and their values.
using Card = std::vector<std::pair<std::string_view, Value>>;

/// Aligned columns, for people. A long table is laid out a page at a time.
class TableRenderer final : public Renderer {
public:
    TableRenderer(Spool& spool, const Fields& fields) : Renderer(spool, fields), columns_(fields.size()) {}

    [[nodiscard]] bool could_have_written(std::string_view first_line) const override;
    void add(const Record& record) override;
    void flush(bool is_end) override;

    /// A line for each name. It comes before the records of the current page.
    void add_card(const Card& card);

private:
    struct Column {
        std::vector<std::string> cells; // Of the page.
        std::size_t width = 0;
        bool is_numeric = false;
    };

    void write_row(std::size_t row);

    std::vector<Column> columns_;
    std::size_t page_bytes_ = 0;
    bool has_header_ = false;
    bool follows_card_ = false;
};

} // namespace cli
