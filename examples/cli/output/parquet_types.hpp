// The Arrow type of each field of an answer. It needs Apache Arrow.
#pragma once

#include "base/decimal.hpp"
#include "base/text.hpp"
#include "output/parquet_writer.hpp"

#include <arrow/api.h>
#include <simdjson.h>

#include <algorithm>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

// NOLINTBEGIN(misc-no-recursion): as deep as a record is.

/// What the values of a field have been like, and so which type holds them all.
class FieldShape {
    using Json = simdjson::ondemand::json_type;

public:
    explicit FieldShape(std::string name) : name_(std::move(name)), is_time_(is_among(times)) {}

    void learn(simdjson::ondemand::value value) {
        const Json type = value.type();
        if (type != Json::null) type_ = type;
        if (type == Json::array) {
            if (members_.empty()) members_.emplace_back(name_);
            for (auto item : value.get_array()) members_.front().learn(item.value());
        } else if (type == Json::object) {
            for (std::size_t i = 0; auto member : value.get_object()) {
                if (i == members_.size()) members_.emplace_back(std::string(member.unescaped_key().value()));
                members_[i++].learn(member.value().value());
            }
        } else if (type == Json::number) {
            const Decimal number = parse_decimal(trimmed(value.raw_json_token())).value_or(Decimal{});
            whole_digits_ = std::max(whole_digits_, number.whole_digits());
            decimals_ = std::max(decimals_, number.decimals());
        } else if (type == Json::string && is_time_) {
            learn_date(value.get_string());
        }
    }

    [[nodiscard]] std::shared_ptr<arrow::Field> field(const ValueForms& forms) const {
        if (type_ == Json::null && is_among("path times path_labels top"))
            return arrow::field(name_, arrow::list(type(forms)));
        return arrow::field(name_, type(forms));
    }

private:
    // A field has one meaning in every verb.
    static constexpr std::string_view times = "time times first last";
    static constexpr std::string_view fractions = "share spread relayed pass_through proportional proportional_holds";
    static constexpr std::string_view parts = "quantity weight unknown traced source_holds destination_holds returned";
    static constexpr std::string_view amounts =
        "balance received sent born least most fifo lifo lrb mrb priority libr fifo_holds "
        "lifo_holds lrb_holds mrb_holds priority_holds libr_holds";

    [[nodiscard]] bool is_among(std::string_view names) const {
        return std::ranges::count(items_of(names, ' '), name_) > 0;
    }

    void learn_date(std::string_view text) {
        if (text.size() < 19 || text[10] != 'T' || !is_digit(text.front())) is_time_ = false;
        if (text < "1678" || text >= "2262") is_far_ = true;
        text.remove_prefix(std::min<std::size_t>(text.size(), 20));
        decimals_ = std::max(decimals_, static_cast<int>(take_while(text, is_digit).size()));
    }

    [[nodiscard]] std::shared_ptr<arrow::DataType> type(const ValueForms& forms) const {
        if (type_ == Json::array) return arrow::list(members_.front().type(forms));
        if (type_ == Json::object) {
            arrow::FieldVector fields;
            for (const FieldShape& member : members_) fields.push_back(member.field(forms));
            return arrow::struct_(fields);
        }
        if (type_ == Json::string && (!is_time_ || forms.times == TimeForm::number)) return arrow::utf8();
        if (is_time_) return forms.times == TimeForm::number ? exact_type(decimals_) : date_type(forms.times);
        const bool is_of_row = name_ == "quantity" && forms.cites_rows;
        if (is_among(fractions) || (is_among(parts) && forms.is_proportional && !is_of_row)) return arrow::float64();
        if (is_among(parts) || is_among(amounts)) return exact_type(std::max(decimals_, forms.decimals));
        if (type_ == Json::number || is_among("origins holders hops line")) return exact_type(decimals_);
        return name_ == "terminal" ? arrow::boolean() : arrow::utf8();
    }

    /// Where no number has enough digits, text keeps them all.
    [[nodiscard]] std::shared_ptr<arrow::DataType> exact_type(int decimals) const {
        if (decimals == 0 && whole_digits_ <= 18) return arrow::int64();
        if (whole_digits_ + decimals <= 38) return arrow::decimal128(38, decimals);
        return whole_digits_ + decimals <= 76 ? arrow::decimal256(76, decimals) : arrow::utf8();
    }

    [[nodiscard]] std::shared_ptr<arrow::DataType> date_type(TimeForm form) const {
        if (decimals_ > (is_far_ ? 6 : 9)) return arrow::utf8();
        return arrow::timestamp(decimals_ > 6 ? arrow::TimeUnit::NANO : arrow::TimeUnit::MICRO,
                                form == TimeForm::zoned ? "UTC" : "");
    }

    std::string name_;
    bool is_time_;
    Json type_ = Json::null;
    std::vector<FieldShape> members_; // Of an object, or the one for the items of an array.
    int whole_digits_ = 0;
    int decimals_ = 0;
    bool is_far_ = false; // Outside what nanoseconds can count.
};

// NOLINTEND(misc-no-recursion)

} // namespace cli
