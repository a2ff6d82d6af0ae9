#pragma once

#include "base/text.hpp"

#include <cstdint>
#include <initializer_list>
#include <ranges>
#include <string>
#include <string_view>
#include <utility>

namespace cli {

/// One value of a record, for any format.
struct Cell {
    enum class Kind : std::uint8_t { null, text, number, truth, structure };

    Kind kind = Kind::null;
    std::string plain;      ///< As CSV has it, before quoting.
    std::string rounded;    ///< What a table shows, if not the same.
    std::string structure;  ///< The JSON of an array or an object.
    std::string label = {}; ///< Of a vertex, if it has one.

    [[nodiscard]] static Cell null() { return {Kind::null, {}, "-", {}}; }
    [[nodiscard]] static Cell text(std::string text) { return {Kind::text, std::move(text), {}, {}}; }
    [[nodiscard]] static Cell truth(bool holds) {
        return {Kind::truth, holds ? "true" : "false", holds ? "yes" : "no", {}};
    }
    [[nodiscard]] static Cell number(std::string digits, std::string rounded = {}) {
        return {Kind::number, std::move(digits), std::move(rounded), {}};
    }

    /// A JSON array of `spell(item)`, and in the other formats those with `separator` between them.
    [[nodiscard]] static Cell list(const std::ranges::input_range auto& items, std::string_view separator, auto spell) {
        Cell list{Kind::structure, {}, {}, "["};
        for (bool is_first = true; const auto& item : items) {
            const Cell& cell = spell(item);
            list.plain.append(is_first ? "" : separator).append(cell.plain);
            list.rounded.append(is_first ? "" : separator).append(cell.shown());
            list.structure.append(is_first ? "" : ",").append(cell.json());
            is_first = false;
        }
        list.structure += ']';
        return list;
    }

    /// A JSON object, and in the other formats `plain`.
    [[nodiscard]] static Cell object(std::initializer_list<std::pair<std::string_view, Cell>> members,
                                     std::string plain) {
        Cell object{Kind::structure, std::move(plain), {}, "{"};
        for (const auto& [name, value] : members)
            object.structure.append(object.structure.size() == 1 ? "" : ",")
                .append(json_string(name) + ':' + value.json());
        object.structure += '}';
        return object;
    }

    [[nodiscard]] Cell label_cell() const { return label.empty() ? null() : text(label); }
    [[nodiscard]] const std::string& shown() const { return rounded.empty() ? plain : rounded; }

    [[nodiscard]] std::string json() const {
        if (kind == Kind::null) return "null";
        if (kind == Kind::text) return json_string(plain);
        return kind == Kind::structure ? structure : plain;
    }
};

} // namespace cli
