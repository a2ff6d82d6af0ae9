#include "input/row_test.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <utility>

namespace cli {

RowTest::RowTest(std::string text) : text_(std::move(text)) {
    std::string_view rest = text_;
    const std::size_t split = std::min({rest.find_first_of("=~"), rest.find("!="), rest.size()});
    column_ = trimmed(rest.substr(0, split));
    rest.remove_prefix(split);
    if (column_.empty() || rest.empty())
        throw BadValue("is not a test; write COLUMN=VALUE, COLUMN!=VALUE or COLUMN~TEXT");
    if (take(rest, "!=")) {
        operator_ = Operator::differs;
    } else {
        if (rest.starts_with('~')) operator_ = Operator::contains;
        rest.remove_prefix(1);
    }
    value_ = trimmed(rest);
}

bool RowTest::holds_for(std::string_view field) const {
    if (operator_ != Operator::contains) return is_same_name(field, value_) == (operator_ == Operator::equals);
    if (field.find(value_) != std::string_view::npos) return true;
    return is_hex(field) && lower_case(field).find(lower_case(value_)) != std::string::npos;
}

} // namespace cli
