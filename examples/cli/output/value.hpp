// The values of a record, spelled but in no format yet.
#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <initializer_list>
#include <ranges>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace cli {

struct Value;

struct Null {};

struct Truth {
    bool holds;
};

struct Text {
    std::string text;
    std::string label = {}; ///< Of a vertex, if it has one.
};

struct Number {
    std::string digits;
    std::string rounded = {}; ///< For people, if not the same.

    [[nodiscard]] const std::string& shown() const { return rounded.empty() ? digits : rounded; }
};

/// Its items are made as they are written, since a path can have millions.
struct List {
    std::size_t size;
    std::function<Value(std::size_t index)> item;
    std::string_view separator = {}; ///< For formats that have no lists.
};

struct Object {
    std::vector<std::string_view> names;
    List values;

    // What stands for it in formats that have no objects: for programs, and for people.
    std::string plain = {};
    std::string shown = {};
};

struct Value {
    template <class T>
        requires(!std::same_as<T, Value>)
    Value(T value) : held(std::move(value)) {} // NOLINT(*-explicit-*): it is any of the types below.

    /// Null if it is something else.
    template <class T>
    [[nodiscard]] const T* as() const {
        return std::get_if<T>(&held);
    }

    std::variant<Null, Truth, Text, Number, List, Object> held;
};

using Record = std::vector<Value>;

[[nodiscard]] inline Number count_value(std::size_t count) { return {std::to_string(count)}; }
[[nodiscard]] inline Text text_value(std::string_view text) { return {std::string(text)}; }

/// For text that is passed through from the input: if it is not UTF-8, it is made `printable`.
[[nodiscard]] Text utf8_value(std::string_view text);

/// The label of a vertex, or null.
[[nodiscard]] Value label_of(const Value& value);

[[nodiscard]] List list_of(std::vector<Value> values, std::string_view separator = {});
[[nodiscard]] Object object_of(std::initializer_list<std::pair<std::string_view, Value>> members,
                               std::string text = {});

/// Calls `spell` for each item now, in order.
[[nodiscard]] List list_of(const std::ranges::sized_range auto& items, auto spell, std::string_view separator) {
    std::vector<Value> values;
    values.reserve(std::ranges::size(items));
    for (const auto& item : items) values.emplace_back(spell(item));
    return list_of(std::move(values), separator);
}

/// A value as one piece of text: with all its digits, or for people.
[[nodiscard]] std::string plain_text(const Value& value);
[[nodiscard]] std::string shown_text(const Value& value);

} // namespace cli
