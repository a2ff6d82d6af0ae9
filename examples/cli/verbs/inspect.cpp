#include "base/text.hpp"
#include "engine/costs.hpp"
#include "verbs/verbs.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <ranges>

namespace cli {
namespace {

Cell count(std::size_t number) { return Cell::number(std::to_string(number)); }

Cell file_cell(const Reading::OfFile& file) {
    const Cell format = Cell::text(fmt::format("{}", fmt::join(file.traits, "; ")));
    return Cell::object({{"name", Cell::text(file.name)}, {"format", format}, {"columns", Cell::text(file.columns)}},
                        fmt::format("{} ({}; {})", file.name, format.plain, file.columns));
}

Cell skipped_cell(const Reading::Skipped& skipped) {
    return Cell::object(
        {{"reason", Cell::text(skipped.reason)}, {"rows", count(skipped.rows)}, {"first", Cell::text(skipped.first)}},
        fmt::format("{} in which {}, first on {}", skipped.rows, skipped.reason, skipped.first));
}

/// What holds for all assets.
Card input_card(const Dataset& data) {
    const Reading& reading = data.reading();
    return {{"filtered", count(reading.filtered)},
            {"skipped", count(reading.skipped_rows())},
            {"reasons", Cell::list(reading.skipped, "; ", skipped_cell)},
            {"files", Cell::list(reading.files, "; ", file_cell)}};
}

/// The same for people, with a line for each thing.
Card input_lines(const Dataset& data) {
    const Reading& reading = data.reading();
    Card card;
    for (const Reading::OfFile& file : reading.files) {
        card.emplace_back("file", Cell::text(file.name));
        for (const std::string& trait : file.traits)
            card.emplace_back(&trait == file.traits.data() ? "format" : "", Cell::text(trait));
        card.emplace_back("columns", Cell::text(file.columns));
    }
    card.emplace_back("filtered", count(reading.filtered));
    card.emplace_back("skipped", count(reading.skipped_rows()));
    for (const Reading::Skipped& skipped : reading.skipped) card.emplace_back("", skipped_cell(skipped));
    return card;
}

Card totals_card(const Inquiry& inquiry) {
    const Network& network = inquiry.network();
    const Spelling& spell = inquiry.spell();
    Wide born;
    for (VertexId v = 0; v < network.vertices(); ++v) born += inquiry.engines()[0].account(v).born;
    std::size_t self_transfers = 0;
    for (std::size_t i = 0; i < network.size(); ++i)
        self_transfers += network[i].source == network[i].destination ? 1U : 0U;
    const bool is_empty = network.size() == 0;
    return {{"rows", count(network.size())},
            {"vertices", count(network.vertices())},
            {"quantity", spell.amount(network.total())},
            {"born", spell.amount(born)},
            {"relayed", is_empty ? Cell::null()
                                 : Spelling::share(static_cast<double>(Wide(network.total() - born)) /
                                                   static_cast<double>(network.total()))},
            {"repeated", count(network.repeats().rows)},
            {"self_transfers", count(self_transfers)},
            {"zeros", count(network.zero_rows())},
            {"first", is_empty ? Cell::null() : spell.time(network[0].time)},
            {"last", is_empty ? Cell::null() : spell.time(network[network.size() - 1].time)},
            {"bits", count(static_cast<std::size_t>(network.width()))}};
}

Cell cost_cell(const Cost& cost) {
    constexpr std::array<std::string_view, 3> bases{"measured", "estimated", "at least"};
    constexpr std::array<std::string_view, 3> prefixes{"", "about ", "over "};
    const auto basis = static_cast<std::size_t>(cost.basis);
    const std::string policy(name_of(cost.policy));
    return Cell::object({{"policy", Cell::text(policy)},
                         {"bytes", count(cost.bytes)},
                         {"basis", Cell::text(std::string(bases.at(basis)))}},
                        fmt::format("{} {}{}", policy, prefixes.at(basis), bytes_text(cost.bytes)));
}

void add_record(const Card& card, Answer& answer) {
    std::vector<std::string_view> fields;
    std::vector<Cell> record;
    for (const auto& [field, cell] : card) {
        fields.push_back(field);
        record.push_back(cell);
    }
    answer.begin(fields, "");
    answer.add(record);
}

} // namespace

void inspect(Inquiry& inquiry, Answer& answer) {
    const Network& network = inquiry.network();
    const Dataset& data = network.dataset();
    inquiry.advance_to(inquiry.end());
    Card card = totals_card(inquiry);
    const std::vector<Cost> costs =
        find_costs(network, inquiry.engines()[0], inquiry.context().upkeep->spare_bytes(), inquiry.notes());
    card.emplace_back("memory", Cell::list(costs, ", ", cost_cell));

    if (inquiry.request().format != Format::table) {
        std::ranges::move(input_card(data), std::back_inserter(card));
        add_record(card, answer);
    } else if (data.has_assets()) {
        add_record(card, answer);
        if (answer.records() == 1) answer.add_card(input_lines(data));
    } else {
        answer.begin({}, "");
        answer.add_card(input_lines(data));
        answer.add_card(card);
    }
}

} // namespace cli
