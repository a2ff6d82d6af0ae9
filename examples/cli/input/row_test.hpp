#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace cli {

/// COLUMN=VALUE, COLUMN!=VALUE or COLUMN~TEXT.
class RowTest {
public:
    /// Splits `text` at its first operator. Throws `BadValue`.
    explicit RowTest(std::string text);

    [[nodiscard]] const std::string& text() const { return text_; }
    [[nodiscard]] const std::string& column() const { return column_; }

    /// Values are text, and 0x addresses match in any letter case.
    [[nodiscard]] bool holds_for(std::string_view field) const;

private:
    enum class Operator : std::uint8_t { equals, differs, contains };

    std::string text_;
    std::string column_;
    Operator operator_ = Operator::equals;
    std::string value_;
};

} // namespace cli
