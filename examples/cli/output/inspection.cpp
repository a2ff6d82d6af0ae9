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

/// What `input_card` has, laid out for a table: a line for each trait of a file and each reason to skip rows.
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

Object match_value(const Match& match, const Spelling& spell) {
    const Network& network = spell.network();
    const Text source = text_value(network.dataset().names().name(match.source));
    const Text destination = text_value(network.dataset().names().name(match.destination));
    const Number quantity = spell.amount(match.units);
    const Text outflow{network.place_text(match.outflow)};
    const Text inflow{network.place_text(match.inflow)};
    return object_of({{"source", source},
                      {"destination", destination},
                      {"quantity", quantity},
                      {"left", spell.time(match.left)},
                      {"arrived", spell.time(match.arrived)},
                      {"outflow", outflow},
                      {"inflow", inflow}},
                     fmt::format("{} from {} on {} ({}) to {} on {} ({})", quantity.digits, source.text,
                                 plain_text(spell.time(match.left)), outflow.text, destination.text,
                                 plain_text(spell.time(match.arrived)), inflow.text));
}

/// The transfers between statements, of one asset or of all.
std::vector<Value> matches_of(std::optional<NameId> asset, const Spelling& spell) {
    std::vector<Value> values;
    for (const Match& match : spell.network().dataset().accounts().matches)
        if (asset.value_or(match.asset) == match.asset) values.emplace_back(match_value(match, spell));
    return values;
}

Card match_lines(const Spelling& spell) {
    Card card;
    for (const Value& match : matches_of(std::nullopt, spell)) card.emplace_back(card.empty() ? "matches" : "", match);
    return card;
}

Card asset_card(const Inspection& inspection, NameId asset, const Spelling& spell) {
    const Network& network = spell.network();
    const auto quantity = static_cast<double>(inspection.quantity);
    const auto relayed = static_cast<double>(inspection.quantity - std::min(inspection.quantity, inspection.born));
    const auto& repeated = network.dataset().accounts().repeated_lines;
    const auto lines = repeated.find(asset);
    const auto& times = inspection.times;
    return {{"rows", count_value(inspection.rows)},
            {"vertices", count_value(inspection.vertices)},
            {"quantity", spell.amount(inspection.quantity)},
            {"born", spell.amount(inspection.born)},
            {"relayed", times ? Spelling::fraction(relayed / quantity) : Value(Null{})},
            {"repeated", count_value(lines == repeated.end() ? network.repeats().rows : lines->second)},
            {"self_transfers", count_value(inspection.self_transfers)},
            {"zeros", count_value(network.zero_rows())},
            {"first", times ? spell.time(times->first) : Null{}},
            {"last", times ? spell.time(times->second) : Null{}},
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

void write_inspection(const Inspection& inspection, NameId asset, Answer& answer) {
    answer.turn_to_asset(asset);
    const Dataset& data = answer.spelling().network().dataset();
    Card card = asset_card(inspection, asset, answer.spelling());
    if (!answer.is_table()) {
        std::ranges::move(input_card(data.reading()), std::back_inserter(card));
        if (data.shape().has_statements)
            card.emplace_back("matches", list_of(matches_of(asset, answer.spelling()), "; "));
        add_as_record(card, answer);
    } else if (data.has_assets()) {
        add_as_record(card, answer);
        if (answer.records() > 1) return;
        answer.add_card(input_lines(data.reading()));
        answer.add_card(match_lines(answer.spelling()));
    } else {
        answer.begin({}, "");
        answer.add_card(input_lines(data.reading()));
        answer.add_card(card);
        answer.add_card(match_lines(answer.spelling()));
    }
}

} // namespace cli
