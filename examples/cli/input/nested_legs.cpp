#include "input/nested_legs.hpp"

#include "base/text.hpp"
#include "input/headings.hpp"

#include <fmt/format.h>
#include <simdjson.h>

#include <array>
#include <utility>

namespace cli {
namespace {

constexpr std::array<std::string_view, 4> leg_headings{"leg.address", "leg.input", "leg.output", "leg.coin"};

/// A string, or a number's digits. Empty for anything else.
std::string scalar_text(simdjson::dom::element value) {
    if (std::string_view text; value.get(text) == simdjson::SUCCESS) return std::string(trimmed(text));
    return value.is_number() ? simdjson::minify(value) : "";
}

/// The same, with commas between the items of an array.
std::string text_at(simdjson::dom::element object, std::string_view pointer) {
    simdjson::dom::element value;
    if (object.at_pointer(pointer).get(value) != simdjson::SUCCESS) return {};
    simdjson::dom::array items;
    if (value.get(items) != simdjson::SUCCESS) return scalar_text(value);
    std::string text;
    for (const simdjson::dom::element item : items) text += (text.empty() ? "" : ",") + scalar_text(item);
    return text;
}

class NestedLegReader final : public RecordReader {
public:
    NestedLegReader(std::unique_ptr<RecordReader> records, const Nesting& nesting, const Headings& headings,
                    std::size_t width)
        : records_(std::move(records)), nesting_(&nesting), width_(width), id_(headings.find(nesting.id).value_or(0)),
          inputs_(headings.find(nesting.inputs).value_or(0)), outputs_(headings.find(nesting.outputs).value_or(0)),
          type_(headings.find("type")), is_coinbase_(headings.find("iscoinbase")) {}

    RawRecord next() override {
        while (next_leg_ == legs_.size()) {
            legs_.clear();
            next_leg_ = 0;
            const RawRecord record = records_->next();
            if (record.fields.empty() || !record.fault.empty()) return record;
            line_ = record.line;
            fields_.assign(record.fields.begin(), record.fields.end());
            fields_.resize(width_ + leg_headings.size());
            if (!read_legs()) return {std::span(fields_).subspan(id_, 1), line_, fault_};
        }
        std::ranges::copy(legs_[next_leg_++], std::span(fields_).subspan(width_).begin());
        return {fields_, line_};
    }

    [[nodiscard]] ValueType type_of(std::size_t column) const override {
        if (column < width_) return records_->type_of(column);
        return column == width_ + 1 || column == width_ + 2 ? ValueType::number : ValueType::text;
    }

    void will_use(std::span<const std::size_t> columns, bool compares_rows) override {
        std::vector used{id_, inputs_, outputs_, type_.value_or(id_), is_coinbase_.value_or(id_)};
        std::ranges::copy_if(columns, std::back_inserter(used), [this](std::size_t column) { return column < width_; });
        records_->will_use(used, compares_rows);
    }

private:
    using Leg = std::array<std::string, leg_headings.size()>;

    bool read_legs() {
        if (type_ && fields_[*type_] == "block") return true;
        if (is_coinbase_ && fields_[*is_coinbase_] == "true" && fields_[inputs_].empty()) fields_[inputs_] = "[]";
        try {
            for (const simdjson::dom::element input : take_array(inputs_, "inputs")) add_input(input);
            std::size_t index = 0;
            for (const simdjson::dom::element output : take_array(outputs_, "outputs"))
                add_leg(output, false, fmt::format("{}:{}", fields_[id_], index++));
            return true;
        } catch (const BadValue& problem) {
            fault_ = problem.what();
            legs_.clear();
            return false;
        }
    }

    /// Valid until the next call.
    simdjson::dom::array take_array(std::size_t column, std::string_view legs) {
        const std::string_view text = std::exchange(fields_[column], {});
        simdjson::dom::array array;
        if (text.empty() || parser_.parse(text.data(), text.size()).get(array) != simdjson::SUCCESS)
            throw BadValue(fmt::format("has no JSON array of {}, as a transaction has", legs));
        return array;
    }

    void add_input(simdjson::dom::element input) {
        if (bool is_reward = false; input["is_coinbase"].get(is_reward) == simdjson::SUCCESS && is_reward) return;
        if (input["coinbase"].is_string()) return;
        simdjson::dom::element spent;
        if (input.at_pointer(nesting_->spent).get(spent) != simdjson::SUCCESS) spent = input;
        const std::string id = text_at(input, nesting_->spent_id);
        add_leg(spent, true, id.empty() ? "" : fmt::format("{}:{}", id, text_at(input, nesting_->spent_index)));
    }

    void add_leg(simdjson::dom::element output, bool is_spent, const std::string& coin) {
        const std::string value = text_at(output, "/value");
        if (value.empty())
            throw BadValue(is_spent ? "has an input without a value; export each input with the output that it spends"
                                    : "has an output without a value");
        const std::string address = text_at(output, nesting_->address);
        legs_.push_back({address.empty() ? coin : address, is_spent ? value : "", is_spent ? "" : value, coin});
    }

    std::unique_ptr<RecordReader> records_;
    const Nesting* nesting_;
    std::size_t width_; // Of those records.
    std::size_t id_;
    std::size_t inputs_;
    std::size_t outputs_;
    std::optional<std::size_t> type_; // bitcoin-etl's stream has blocks among its transactions.
    std::optional<std::size_t> is_coinbase_;

    simdjson::dom::parser parser_;
    std::size_t line_ = 0;
    std::vector<std::string_view> fields_;
    std::vector<Leg> legs_;
    std::size_t next_leg_ = 0;
    std::string fault_;
};

} // namespace

void unnest_legs(TableReader& table, const Nesting& nesting) {
    const Headings headings(table);
    table.extend(leg_headings, [&](std::unique_ptr<RecordReader> records) {
        return std::make_unique<NestedLegReader>(std::move(records), nesting, headings, table.width());
    });
}

} // namespace cli
