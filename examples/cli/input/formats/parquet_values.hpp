// Parquet's values as the text that a CSV file would hold. It needs Apache Arrow.
#pragma once

#include "base/instant.hpp"

#include <arrow/api.h>
#include <arrow/visit_array_inline.h>
#include <fmt/format.h>

#include <array>
#include <concepts>
#include <cstdint>
#include <iterator>
#include <string>
#include <string_view>

namespace cli {

/// How the bytes of a whole column are spelled.
enum class ByteForm : std::uint8_t { text, hexadecimal, uuid };

/// Writes one value of an array.
// NOLINTBEGIN(misc-no-recursion): as deep as a dictionary or an extension type wraps another.
struct Speller {
    std::int64_t row;
    ByteForm bytes;
    std::string* text;

    template <class Array>
    arrow::Status Visit(const Array& array) const { // NOLINT(readability-identifier-naming): Arrow calls it.
        using Type = typename Array::TypeClass;
        if constexpr (arrow::is_integer_type<Type>::value || std::same_as<Type, arrow::DoubleType> ||
                      std::same_as<Type, arrow::FloatType> || std::same_as<Type, arrow::BooleanType>) {
            fmt::format_to(std::back_inserter(*text), "{}", array.Value(row)); // The shortest that reads back.
        } else if constexpr (arrow::is_decimal_type<Type>::value) {
            *text = array.FormatValue(row);
        } else if constexpr (requires { std::string_view(array.GetView(row)); }) {
            spell_bytes(array.GetView(row));
        } else if constexpr (std::same_as<Type, arrow::TimestampType>) {
            spell_time(array.Value(row), static_cast<const Type&>(*array.type()));
        } else if constexpr (std::same_as<Type, arrow::DictionaryType>) {
            const Speller of_entry{array.GetValueIndex(row), bytes, text};
            return of_entry.spell(*array.dictionary());
        } else if constexpr (std::same_as<Type, arrow::ExtensionType>) {
            return spell(*array.storage());
        } else {
            ARROW_ASSIGN_OR_RAISE(const auto scalar, array.GetScalar(row));
            *text = scalar->ToString();
        }
        return arrow::Status::OK();
    }

    /// A null leaves the text as it is.
    [[nodiscard]] arrow::Status spell(const arrow::Array& array) const {
        return array.IsNull(row) ? arrow::Status::OK() : arrow::VisitArrayInline(array, this);
    }

    void spell_bytes(std::string_view value) const {
        if (bytes == ByteForm::text) {
            *text = value;
            return;
        }
        if (bytes == ByteForm::hexadecimal && !value.empty()) *text = "0x";
        for (std::size_t i = 0; i < value.size(); ++i) {
            if (bytes == ByteForm::uuid && (i == 4 || i == 6 || i == 8 || i == 10)) *text += '-';
            fmt::format_to(std::back_inserter(*text), "{:02x}", static_cast<unsigned char>(value[i]));
        }
    }

    void spell_time(std::int64_t ticks, const arrow::TimestampType& type) const {
        constexpr std::array<std::int64_t, 4> per_second{1, 1000, 1'000'000, 1'000'000'000};
        const std::int64_t unit = per_second.at(type.unit());
        const std::int64_t part = ((ticks % unit) + unit) % unit;
        const Instant instant{(ticks / unit) - (ticks % unit < 0 ? 1 : 0),
                              static_cast<std::uint64_t>(part * (1'000'000'000'000'000'000 / unit))};
        if (instant.whole <= -year_10000 || instant.whole >= year_10000)
            *text = "out of range";
        else
            *text = time_text(instant, type.timezone().empty() ? TimeForm::local : TimeForm::zoned);
    }
};
// NOLINTEND(misc-no-recursion)

} // namespace cli
