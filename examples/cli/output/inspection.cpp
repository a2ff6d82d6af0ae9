#include "output/inspection.hpp"

#include "base/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <iterator>

namespace cli {
namespace {

Object file_value(const Reading::OfFile& file) {
    const std::string format = fmt::format("{}", fmt::join(file.traits, "; "));
    return object_of({{"name", Text{file.name}}, {"format", Text{format}}, {"columns", Text{file.columns}}},
                     fmt::format("{} ({}; {})", file.name, format, file.columns));
}

Object skipped_value(const Reading::Skipped& skipped) {
    return object_of(
        {{"reason", Text{skipped.reason}}, {"rows", count_value(skipped.rows)}, {"first", Text{skipped.first}}},
        fmt::format("{} in which {}, first on {}", skipped.rows, skipped.reason, skipped.first));
}

Object cost_value(const Cost& cost) {
    constexpr std::array<std::string_view, 3> bases{"measured", "estimated", "at least"};
    constexpr std::array<std::string_view, 3> prefixes{"", "about ", "over "};
    const auto basis = static_cast<std::size_t>(cost.basis);
    return object_of({{"policy", text_value(name_of(cost.policy))},
                      {"bytes", count_value(cost.bytes)},
                      {"basis", text_value(bases.at(basis))}},
                     fmt::format("{} {}{}", name_of(cost.policy), prefixes.at(basis), bytes_text(cost.bytes)));
}

/// What holds for all assets.
Card input_card(const Reading& reading) {
    return {{"filtered", count_value(reading.filtered)},
            {"skipped", count_value(reading.skipped_rows())},
            {"reasons", list_of(reading.skipped, skipped_value, "; ")},
            {"files", list_of(reading.files, file_value, "; ")}};
}

/// The same for people, with a line for each thing.
Card input_lines(const Reading& reading) {
    Card card;
    for (const Reading::OfFile& file : reading.files) {
        card.emplace_back("file", Text{file.name});
        for (const std::string& trait : file.traits)
            card.emplace_back(&trait == file.traits.data() ? "format" : "", Text{trait});
        card.emplace_back("columns", Text{file.columns});
    }
    card.emplace_back("filtered", count_value(reading.filtered));
    card.emplace_back("skipped", count_value(reading.skipped_rows()));
    for (const Reading::Skipped& skipped : reading.skipped) card.emplace_back("", skipped_value(skipped));
    return card;
}

Card asset_card(const Inspection& inspection, const Spelling& spell) {
    const Network& network = spell.network();
    const bool is_empty = network.size() == 0;
    const auto relayed = static_cast<double>(network.total() - inspection.born);
    return {{"rows", count_value(network.size())},
            {"vertices", count_value(network.vertices())},
            {"quantity", spell.amount(network.total())},
            {"born", spell.amount(inspection.born)},
            {"relayed", is_empty ? Value(Null{}) : Spelling::fraction(relayed / static_cast<double>(network.total()))},
            {"repeated", count_value(network.repeats().rows)},
            {"self_transfers", count_value(inspection.self_transfers)},
            {"zeros", count_value(network.zero_rows())},
            {"first", is_empty ? Null{} : spell.time(network[0].time)},
            {"last", is_empty ? Null{} : spell.time(network[network.size() - 1].time)},
            {"bits", count_value(static_cast<std::size_t>(network.width()))},
            {"memory", list_of(inspection.costs, cost_value, ", ")}};
}

void add_as_record(const Card& card, Answer& answer) {
    Fields fields;
    Record record;
    for (const auto& [field, value] : card) {
        fields.emplace_back(field);
        record.push_back(value);
    }
    answer.begin(fields, "");
    answer.add_record(record);
}

} // namespace

void write_inspection(const Inspection& inspection, Answer& answer) {
    const Dataset& data = answer.spelling().network().dataset();
    Card card = asset_card(inspection, answer.spelling());
    if (!answer.is_table()) {
        std::ranges::move(input_card(data.reading()), std::back_inserter(card));
        add_as_record(card, answer);
    } else if (data.has_assets()) {
        add_as_record(card, answer);
        if (answer.records() == 1) answer.add_card(input_lines(data.reading()));
    } else {
        answer.begin({}, "");
        answer.add_card(input_lines(data.reading()));
        answer.add_card(card);
    }
}

} // namespace cli
