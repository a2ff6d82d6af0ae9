#include "verbs/remarks.hpp"

#include "base/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <functional>
#include <vector>

namespace cli {
namespace {

/// With its label.
std::string called(const Inquiry& inquiry, VertexId v) {
    const Cell cell = inquiry.spell().vertex(v);
    return quote(cell.plain) + (cell.label.empty() ? "" : fmt::format(" ({})", printable(cell.label)));
}

/// For an origin that has had births, of which the engines know none.
std::optional<std::string> why_gone(const Inquiry& inquiry, Origin origin) {
    const Request& request = inquiry.request();
    std::vector<std::string_view> causes;
    if (request.rules.shard.count > 1 && inquiry.context().team->part().count == 1)
        causes.emplace_back("it belongs to another --shard");
    if (request.rules.born_since) causes.emplace_back("it was born before --born-since");
    if (request.input.marks.size() > (origin.kind == Origin::Kind::mark ? 1 : 0))
        causes.emplace_back("a later --mark has renamed all of it");
    if (causes.empty()) return std::nullopt;
    return about_asset(inquiry, fmt::format("nothing of {} is tracked: {}", quote(inquiry.spell().origin(origin).plain),
                                            fmt::join(causes, ", or ")));
}

} // namespace

std::string about_asset(const Inquiry& inquiry, const std::string& text) {
    const std::optional<std::string_view> asset = inquiry.network().asset();
    return asset ? fmt::format("in {}, {}", quote(*asset), text) : text;
}

std::optional<std::string> why_nothing_at(const Inquiry& inquiry, VertexId v) {
    const Engine* const totals = inquiry.engines().totals();
    if (totals == nullptr) return std::nullopt;
    const auto [received, sent, born] = totals->account(v);
    const auto amount = [&](const Wide& units) { return inquiry.spell().amount(units).plain; };
    if (received == 0 && sent > 0)
        return about_asset(inquiry,
                           fmt::format("{} holds nothing, and --received has nothing either: it only sent. The verb "
                                       "destinations with --origin shows where the {} went",
                                       called(inquiry, v), amount(sent)));
    if (received == 0 || totals->balance(v) > 0 || inquiry.request().received) return std::nullopt;
    return about_asset(inquiry,
                       fmt::format("{} holds nothing: it passed on all {} that it received. The verb origins with "
                                   "--received shows where that came from",
                                   called(inquiry, v), amount(received)));
}

std::optional<std::string> why_nothing_from(const Inquiry& inquiry, Origin origin, bool is_gone) {
    const Engine* const totals = inquiry.engines().totals();
    if (totals == nullptr) return std::nullopt;
    const auto [received, sent, born] = totals->account(origin.id);
    if (origin.kind != Origin::Kind::vertex || born > 0) return is_gone ? why_gone(inquiry, origin) : std::nullopt;
    if (received == 0) return std::nullopt;
    const std::string start = fmt::format("nothing was born at {}: it received {}, and sent ",
                                          called(inquiry, origin.id), inquiry.spell().amount(received).plain);
    if (sent == 0)
        return about_asset(
            inquiry, start + "nothing, so there is nothing to --mark. The verb origins shows where that came from");
    const auto& files = inquiry.network().dataset().reading().files;
    const std::string test =
        (files.empty() ? "source" : files.front().source_column) + '=' + std::string(inquiry.network().name(origin.id));
    return about_asset(inquiry, fmt::format("{}{} of that. To follow what it sent, give --mark {} in place of --origin",
                                            start, inquiry.spell().amount(sent).plain, shell_word(test)));
}

std::string held_at_terminals(const Inquiry& inquiry, Origin origin, const Spread& held) {
    Amount all;
    Amount ended;
    for (const Placed& place : held.places) {
        all = sum(all, place.quantity);
        if (inquiry.role(place.vertex).terminal) ended = sum(ended, place.quantity);
    }
    const Spelling& spell = inquiry.spell();
    return about_asset(inquiry, fmt::format("in all {} of {} is held, {} of it at terminals", spell.amount(all).shown(),
                                            quote(spell.origin(origin).plain), spell.amount(ended).shown()));
}

Overdrafts::Overdrafts(const Inquiry& inquiry)
    : inquiry_(&inquiry), totals_(inquiry.request().quiet ? nullptr : inquiry.engines().totals()),
      openings_(inquiry.opening_balances()) {}

void Overdrafts::count(Origin origin, double quantity) {
    whole_ += quantity;
    if (totals_ == nullptr || origin.kind != Origin::Kind::vertex) return;
    const auto [received, sent, born] = totals_->account(origin.id);
    const auto opening = openings_.find(origin.id);
    if (received > 0 && (opening == openings_.end() || born > opening->second) && !inquiry_->role(origin.id).terminal)
        suspects_[origin.id] += quantity;
}

std::optional<std::string> Overdrafts::remark() const {
    constexpr std::size_t most_listed = 3;
    if (suspects_.empty()) return std::nullopt;
    std::vector<std::pair<VertexId, double>> ranked(suspects_.begin(), suspects_.end());
    std::ranges::stable_sort(ranked, std::greater{}, [](const auto& suspect) { return suspect.second; });
    std::vector<std::string> listed;
    double part = 0;
    for (const auto& [v, quantity] : ranked) {
        part += quantity / whole_;
        if (listed.size() == most_listed) continue;
        const auto [received, sent, born] = totals_->account(v);
        listed.push_back(fmt::format("{} had {} born and received {}", called(*inquiry_, v),
                                     inquiry_->spell().amount(born).plain, inquiry_->spell().amount(received).plain));
    }
    if (ranked.size() > most_listed) listed.push_back(fmt::format("and {} more", ranked.size() - most_listed));
    return about_asset(
        *inquiry_,
        fmt::format("{} of this answer is from {} that also received: {}. Where one received much, what was born is "
                    "often just an overdraft from missing rows; see --opening, --terminal, --mark and --strict",
                    Spelling::share(std::min(part, 1.0)).shown(),
                    ranked.size() == 1 ? "an origin" : counted(ranked.size(), "origin", "origins"),
                    fmt::join(listed, "; ")));
}

} // namespace cli
