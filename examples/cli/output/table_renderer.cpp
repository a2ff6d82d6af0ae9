#include "output/table_renderer.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace cli {
namespace {

/// Pads numbers on the right, so that their points line up once they are right-aligned.
void align_points(std::vector<std::string>& numbers) {
    const auto decimals = [](const std::string& number) {
        return number.size() - std::min(number.find_first_of(".e%"), number.size());
    };
    std::size_t most = 0;
    for (const std::string& number : numbers) most = std::max(most, decimals(number));
    for (std::string& number : numbers) number.append(most - decimals(number), ' ');
}

} // namespace

bool TableRenderer::could_have_written(std::string_view first_line) const {
    std::vector<std::string_view> headings = items_of(first_line, ' ');
    std::erase(headings, "");
    return std::ranges::equal(headings, fields());
}

void TableRenderer::add(const Record& record) {
    for (std::size_t i = 0; i < record.size(); ++i) {
        Column& column = columns_[i];
        column.cells.push_back(printable(shown_text(record[i])));
        column.is_numeric = column.is_numeric || record[i].as<Number>() != nullptr;
        page_bytes_ += sizeof(std::string) + column.cells.back().size();
    }
    if (page_bytes_ >= Spool::most_in_memory) flush(false);
}

void TableRenderer::add_card(const Card& card) {
    if (std::exchange(follows_card_, true)) spool().end_line();
    for (const auto& [name, value] : card) {
        spool().text() += fmt::format("{:<16}{}", name, printable(shown_text(value)));
        spool().end_line();
    }
}

void TableRenderer::flush(bool /*is_end*/) {
    constexpr std::size_t widest_padded = 80; // One long path does not stretch every line.
    if (std::exchange(page_bytes_, 0) == 0) return;
    if (std::exchange(follows_card_, false)) spool().end_line();
    for (std::size_t i = 0; Column & column : columns_) {
        if (column.is_numeric) align_points(column.cells);
        if (!has_header_) column.cells.insert(column.cells.begin(), printable(fields()[i++]));
        for (const std::string& cell : column.cells)
            if (const std::size_t width = display_width(cell); width <= widest_padded)
                column.width = std::max(column.width, width);
    }
    has_header_ = true;
    for (std::size_t row = 0; row < columns_.front().cells.size(); ++row) write_row(row);
    for (Column& column : columns_) column.cells.clear();
}

void TableRenderer::write_row(std::size_t row) {
    std::string& text = spool().text();
    for (const auto& [cells, width, is_numeric] : columns_) {
        const std::size_t padding = width - std::min(width, display_width(cells[row]));
        text.append(is_numeric ? padding : 0, ' ').append(cells[row]).append((is_numeric ? 0 : padding) + 2, ' ');
    }
    text.erase(text.find_last_not_of(' ') + 1);
    spool().end_line();
}

} // namespace cli
