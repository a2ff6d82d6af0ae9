#include "output/record_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>
#include <utility>

namespace cli {
namespace {

using Names = std::vector<std::string>;

Names names_with(Names names, bool has_more, std::initializer_list<std::string> more) {
    if (has_more) names.insert(names.end(), more);
    return names;
}

/// Moves the values into a record, where an initializer list would copy them.
template <class... Values>
Record record_of(Values... values) {
    Record record;
    record.reserve(sizeof...(Values) + 4);
    (record.emplace_back(std::move(values)), ...);
    return record;
}

} // namespace

RecordLayout::RecordLayout(const Plan& plan, Format format)
    : plan_(&plan), shows_labels_(!plan.question.by_label && (plan.labels.is_given() || plan.input.has_labels())),
      shows_groups_(plan.rules.has_groups() && !plan.question.by_label && !plan.question.by_group),
      is_for_gephi_(format == Format::csv) {}

Names RecordLayout::fields() const {
    switch (plan_->question.verb) {
    case Verb::origins:
    case Verb::destinations: return holding_fields();
    case Verb::trace: return trace_fields();
    case Verb::bounds: return {"vertex", "least", "most"};
    case Verb::reach: return {"vertex", "time", "hops"};
    case Verb::rank: return {"vertex", "balance", "origins", "holders", "returned", "pass_through"};
    case Verb::balances: return names_with({"vertex", "balance", "received", "sent", "born"}, shows_groups_, {"group"});
    case Verb::paths:
        return names_with({"vertex", "origin", "kind", "quantity", "path", "times"}, shows_labels_, {"path_labels"});
    case Verb::flows: return names_with({"source", "destination", "quantity"}, is_for_gephi_, {"target", "weight"});
    case Verb::alerts:
        return names_with({"time", "vertex", "balance", "origins", "top"}, plan_->rules.forgets(), {"unknown"});
    case Verb::timeline: return {"time", "balance", "origin", "kind", "quantity"};
    case Verb::index:
    case Verb::inspect:
    case Verb::report: break;
    }
    return {};
}

Names RecordLayout::holding_fields() const {
    Names names{"vertex", "origin", "kind"};
    if (plan_->rules.policy == Policy::all) {
        for (const Policy policy : compared_policies(plan_->rules)) names.emplace_back(name_of(policy));
        names.emplace_back("spread");
    } else {
        names.insert(names.end(), {"quantity", "share"});
    }
    names = names_with(names, plan_->question.verb == Verb::destinations, {"terminal"});
    names = names_with(names, plan_->question.by_hops, {"hops"});
    names = names_with(names, plan_->rules.policy == Policy::all && !plan_->rules.leave_last.empty(), {"libr"});
    return names_with(names, plan_->shows_bounds, {"least", "most"});
}

/// A column of the user's keeps its name, unless a field of tinprov's has that.
Names RecordLayout::trace_fields() const {
    Names names{"file", "line", "time", "source", "destination", "quantity"};
    if (plan_->rules.policy == Policy::all) {
        for (const Policy policy : policies_of(*plan_)) names.emplace_back(name_of(policy));
        names.emplace_back("spread");
        for (const Policy policy : plan_->question.vertices.empty() ? std::vector<Policy>() : policies_of(*plan_))
            names.push_back(fmt::format("{}_holds", name_of(policy)));
    } else {
        names.insert(names.end(), {"traced", "share", "source_holds", "destination_holds"});
    }
    const Names reserved{"asset", "vertex", "origin", "source_label", "destination_label"};
    for (std::string name : plan_->input.columns.shown) {
        while (std::ranges::count(names, name) + std::ranges::count(reserved, name) > 0) name.insert(0, "input_");
        names.push_back(utf8_value(name).text);
    }
    return names;
}

Record RecordLayout::record(const HoldingRecord& holding, const Spelling& spell) const {
    Record record =
        record_of(spell.vertex(holding.vertex), spell.origin(holding.origin), Spelling::kind(holding.origin));
    for (const Amount& amount : holding.amounts) record.emplace_back(spell.amount(amount));
    record.emplace_back(Spelling::fraction(holding.share));
    if (holding.is_terminal) record.emplace_back(Truth{*holding.is_terminal});
    if (holding.hops) record.emplace_back(count_value(*holding.hops));
    if (holding.libr) record.emplace_back(spell.amount(*holding.libr));
    if (holding.bounds)
        record.insert(record.end(), {spell.amount(holding.bounds->least), spell.amount(holding.bounds->most)});
    else if (plan_->shows_bounds)
        record.insert(record.end(), {Null{}, Null{}});
    return record;
}

Record RecordLayout::record(const TraceRecord& step, const Spelling& spell) const {
    constexpr double rounding = 1e-12;
    const Network& network = spell.network();
    const auto [file, line] = network.file_and_line(step.row);
    const auto [source, destination, time] = network[step.row];
    const Wide quantity = network.quantity(step.row);
    const auto share_of = [&](const Traced& traced) {
        return std::min(static_cast<double>(traced.quantity) / static_cast<double>(quantity), 1.0);
    };
    Record record = record_of(text_value(file), count_value(line), spell.time(time),
                              network.kind(step.row) == RowKind::opening ? Text{"(opening)"} : spell.vertex(source),
                              spell.vertex(destination), spell.amount(quantity));
    for (const Traced& traced : step.traced) record.emplace_back(spell.amount(traced.quantity));
    if (const Traced& only = step.traced.front(); step.traced.size() == 1) {
        record.emplace_back(Spelling::fraction(share_of(only)));
        record.emplace_back(spell.amount(only.source_holds));
        record.emplace_back(spell.amount(only.destination_holds));
    } else {
        const auto [least, most] = std::ranges::minmax_element(step.traced, {}, share_of);
        const double spread = share_of(*most) - share_of(*least);
        record.emplace_back(Spelling::fraction(spread < rounding ? 0 : spread));
        for (const Traced& traced :
             std::span(step.traced).first(plan_->question.vertices.empty() ? 0 : step.traced.size()))
            record.emplace_back(spell.amount(step.is_about_source ? traced.source_holds : traced.destination_holds));
    }
    for (std::size_t column = 0; column < plan_->input.columns.shown.size(); ++column)
        record.emplace_back(utf8_value(network.shown(step.row, column)));
    return record;
}

Record RecordLayout::record(const BoundsRecord& range, const Spelling& spell) {
    return record_of(spell.vertex(range.vertex), spell.amount(range.bounds.least), spell.amount(range.bounds.most));
}

Record RecordLayout::record(const ReachRecord& reached, const Spelling& spell) {
    return record_of(spell.vertex(reached.vertex), spell.time(reached.time), count_value(reached.hops));
}

Record RecordLayout::record(const RankRecord& ranked, const Spelling& spell) {
    const auto& [balance, origins, holders, returned, pass_through] = ranked.rank;
    return record_of(spell.vertex(ranked.vertex), spell.amount(balance), count_value(origins), count_value(holders),
                     spell.amount(returned), Spelling::fraction(pass_through));
}

Record RecordLayout::record(const AccountRecord& totals, const Spelling& spell) const {
    const auto& [received, sent, born] = totals.account;
    Record record = record_of(spell.vertex(totals.vertex), spell.balance(received + born - sent, totals.owed),
                              spell.amount(received), spell.amount(sent), spell.amount(born));
    if (shows_groups_) record.push_back(spell.origin(totals.group));
    return record;
}

Record RecordLayout::record(const LotRecord& lot, const Spelling& spell) const {
    const auto stop = [&](std::size_t i) -> Value { return spell.vertex(lot.path.vertices[i]); };
    const auto time = [&](std::size_t i) { return spell.time(lot.path.times[i]); };
    const auto label = [stop](std::size_t i) { return label_of(stop(i)); };
    Record record = record_of(spell.vertex(lot.vertex), spell.origin(lot.share.origin),
                              Spelling::kind(lot.share.origin), spell.amount(lot.share.quantity),
                              List{lot.path.vertices.size(), stop, " > "}, List{lot.path.times.size(), time, " "});
    if (shows_labels_) record.emplace_back(List{lot.path.vertices.size(), label, " > "});
    return record;
}

Record RecordLayout::record(const Placed& flow, const Spelling& spell) const {
    Record record = record_of(spell.vertex(flow.source), spell.vertex(flow.vertex), spell.amount(flow.quantity));
    if (is_for_gephi_) record.insert(record.end(), {record[1], record[2]});
    return record;
}

Record RecordLayout::record(const Alert& alert, const Spelling& spell) const {
    const auto share = [&](std::size_t i) -> Value { return spell.share(alert.top[i]); };
    Record record = record_of(spell.time(alert.time), spell.vertex(alert.vertex), spell.amount(alert.balance),
                              count_value(alert.origins), List{alert.top.size(), share, ", "});
    if (plan_->rules.forgets()) record.emplace_back(spell.amount(alert.unknown));
    return record;
}

Record RecordLayout::record(const TimelineRecord& point, const Spelling& spell) {
    const Number balance = spell.balance(point.balance, point.owed);
    if (!point.share) return record_of(spell.time(point.time), balance, Null{}, Null{}, spell.amount(Wide{}));
    return record_of(spell.time(point.time), balance, spell.origin(point.share->origin),
                     Spelling::kind(point.share->origin), spell.amount(point.share->quantity));
}

} // namespace cli
