#pragma once

#include <cstdint>
#include <ranges>
#include <string>
#include <string_view>
#include <utility>

namespace cli {

/// One value of a record, for any format.
struct Cell {
    enum class Kind : std::uint8_t { null, text, number, list };

    Kind kind = Kind::null;
    std::string plain; ///< As CSV has it, before quoting.
    std::string other; ///< For a list, its JSON. For any other kind, what a table shows if not the same.

    [[nodiscard]] static Cell null(std::string shown = {}) { return {Kind::null, {}, std::move(shown)}; }
    [[nodiscard]] static Cell text(std::string text) { return {Kind::text, std::move(text), {}}; }
    [[nodiscard]] static Cell number(std::string digits, std::string shown = {}) {
        return {Kind::number, std::move(digits), std::move(shown)};
    }

    /// A JSON array of `spell(item)`, and in the other formats those with `separator` between them.
    [[nodiscard]] static Cell list(const std::ranges::input_range auto& items, std::string_view separator, auto spell) {
        Cell list{Kind::list, {}, "["};
        for (bool is_first = true; const auto& item : items) {
            const Cell cell = spell(item);
            list.plain.append(is_first ? "" : separator).append(cell.shown());
            list.other.append(is_first ? "" : ",").append(cell.json());
            is_first = false;
        }
        list.other += ']';
        return list;
    }

    [[nodiscard]] const std::string& shown() const { return kind == Kind::list || other.empty() ? plain : other; }
    [[nodiscard]] std::string json() const;
};

} // namespace cli
