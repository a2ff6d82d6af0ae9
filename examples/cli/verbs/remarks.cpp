#include "verbs/remarks.hpp"

#include "base/text.hpp"
#include "output/spelling.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <span>
#include <vector>

namespace cli {
namespace {

/// For an option in which @FILE is a list.
std::string listed_word(const std::string& name) { return shell_word(name.starts_with('@') ? '@' + name : name); }

Spelling spelling_of(const Analysis& analysis) { return {analysis.network(), *analysis.context().roles}; }

std::string digits(const Analysis& analysis, const Wide& units) { return spelling_of(analysis).amount(units).digits; }

/// The vertex's name in quotes, and its label if it has one.
std::string called(const Analysis& analysis, VertexId v) {
    const auto [name, label] = spelling_of(analysis).vertex(v);
    return quote(name) + (label.empty() ? "" : fmt::format(" ({})", printable(label)));
}

std::string about_vertex(const Analysis& analysis, VertexId v, const std::string& text) {
    return about_asset(analysis, analysis.network().asset_of(v), text);
}

std::string command_about(const Analysis& analysis, std::string_view verb, std::string_view option, VertexId v,
                          std::string_view more = "") {
    return command_for(analysis.plan().same_input, verb, option, std::string(analysis.network().name(v)), more);
}

/// For an origin that has had births, of which the engines know none.
std::optional<std::string> why_gone(const Analysis& analysis, Origin origin) {
    const Plan& plan = analysis.plan();
    std::vector<std::string_view> causes;
    if (plan.rules.shard.count > 1 && analysis.context().group->part().count == 1)
        causes.emplace_back("it belongs to another --shard");
    if (plan.rules.born_since) causes.emplace_back("it was born before --born-since");
    if (origin.kind == Origin::Kind::mark && plan.input.marks.size() > 1) causes.emplace_back("no row took that mark");
    if (plan.input.marks.size() > (origin.kind == Origin::Kind::mark ? 1 : 0))
        causes.emplace_back("a later --mark has renamed all of it");
    if (causes.empty()) return std::nullopt;
    const std::string text =
        fmt::format("nothing of {} is tracked: {}", quote(plain_text(spelling_of(analysis).origin(origin))),
                    fmt::join(causes, ", or "));
    return analysis.network().asset() ? about_asset(analysis, analysis.network().asset_id(), text) : text;
}

/// Only among plain transfers can a test on a row pick out what one vertex pays.
std::string way_to_follow_payments(const Network& network, VertexId v) {
    const Reading& reading = network.dataset().reading();
    const std::string name(network.name(v));
    if (!reading.shape.is_plain()) return "add --terminal " + listed_word(name);
    const std::string column = reading.files.empty() ? "source" : reading.files.front().source_column;
    return fmt::format("give --mark {} in place of --origin", shell_word(column + '=' + name));
}

/// Whether to look for overdraft suspects. Not with linked assets, since the remark would add them up, and not with
/// --coins, where it is usual for an address that mines to receive too.
bool has_suspects(const Analysis& analysis) {
    const Shape& shape = analysis.network().dataset().shape();
    return analysis.question().wants_remarks && !shape.links_assets && !shape.has_coins;
}

} // namespace

std::string_view went_nowhere(const Question& question) {
    if (question.received) return "nothing of that origin has arrived there";
    return "nothing of that origin is found there; if nothing was born at it, follow its payments with --mark, and for "
           "what only passed through see --received";
}

std::string command_for(const std::string& input, std::string_view verb, std::string_view option,
                        const std::string& name, std::string_view more) {
    const std::string question = fmt::format("{} {}{}", option, listed_word(name), more);
    return input.empty() ? fmt::format("the verb {} with {}", verb, question)
                         : fmt::format("tinprov {} {} {}", verb, input, question);
}

std::string about_asset(const Analysis& analysis, NameId asset, const std::string& text) {
    const std::optional<std::string_view> name = analysis.network().dataset().asset_name(asset);
    return name ? fmt::format("in {}, {}", quote(*name), text) : text;
}

std::optional<std::string> why_nothing_at(const Analysis& analysis, VertexId v) {
    const AccountQueries* const totals = analysis.engines().totals();
    if (totals == nullptr) return std::nullopt;
    const auto [received, sent, born] = totals->account(v);
    if (const Wide owed = analysis.owed(v); owed > 0 && !analysis.question().received)
        return about_vertex(
            analysis, v,
            fmt::format("{} holds nothing: it is overdrawn by {}", called(analysis, v), digits(analysis, owed)));
    if (received == 0 && sent > 0)
        return about_vertex(analysis, v,
                            fmt::format("{} holds nothing: it only sent. To see where the {} went, use {}",
                                        called(analysis, v), digits(analysis, sent),
                                        command_about(analysis, "destinations", "--origin", v)));
    if (received == 0 || received + born > sent || analysis.question().received) return std::nullopt;
    return about_vertex(analysis, v,
                        fmt::format("{} holds nothing: it passed on all {} that it received. To see where that "
                                    "came from, use {}",
                                    called(analysis, v), digits(analysis, received),
                                    command_about(analysis, "origins", "--vertex", v, " --received")));
}

std::optional<std::string> why_nothing_from(const Analysis& analysis, Origin origin, bool is_gone) {
    const AccountQueries* const totals = analysis.engines().totals();
    if (totals == nullptr) return std::nullopt;
    const auto [received, sent, born] = totals->account(origin.id);
    if (origin.kind != Origin::Kind::vertex || born > 0) return is_gone ? why_gone(analysis, origin) : std::nullopt;
    if (received == 0) return std::nullopt;
    const std::string start = fmt::format("nothing was born at {}: it received {}, and sent ",
                                          called(analysis, origin.id), digits(analysis, received));
    if (sent == 0)
        return about_vertex(analysis, origin.id,
                            start + "nothing. To see where its balance came from, use " +
                                command_about(analysis, "origins", "--vertex", origin.id));
    return about_vertex(analysis, origin.id,
                        fmt::format("{}{} of that. To follow what it sent, {}", start, digits(analysis, sent),
                                    way_to_follow_payments(analysis.network(), origin.id)));
}

std::optional<std::string> why_no_bounds(const Analysis& analysis) {
    if (!analysis.plan().shows_bounds || !analysis.network().links_assets()) return std::nullopt;
    return "least and most are left empty, since bounds cannot follow a conversion between assets";
}

std::string held_at_terminals(const Analysis& analysis, Origin origin, const Spread& held) {
    Amount all;
    Amount ended;
    for (const Placed& place : held.places) {
        all += place.quantity;
        if (analysis.subjects().role(place.vertex).terminal) ended += place.quantity;
    }
    const Spelling spell = spelling_of(analysis);
    return about_vertex(analysis, held.places.front().vertex,
                        fmt::format("{} from {} is held now, of which {} has ended at terminals",
                                    spell.amount(all).shown(), quote(plain_text(spell.origin(origin))),
                                    spell.amount(ended).shown()));
}

OverdraftRemark::OverdraftRemark(const Analysis& analysis)
    : analysis_(&analysis), totals_(has_suspects(analysis) ? analysis.engines().totals() : nullptr) {
    for (const OpeningBalance& opening : analysis.subjects().openings()) openings_[opening.vertex] += opening.quantity;
}

void OverdraftRemark::count(Origin origin, double quantity) {
    if (totals_ == nullptr) return;
    suspects_.add(origin, quantity, origin.kind == Origin::Kind::vertex && is_suspect(origin.id));
}

/// Something was born at `v`, or it would not be in the answer.
bool OverdraftRemark::is_suspect(VertexId v) const {
    if (analysis_->subjects().role(v).terminal || analysis_->network().standings().has(v)) return false;
    const auto opening = openings_.find(v);
    return totals_->has_received(v) && (opening == openings_.end() || totals_->account(v).born > opening->second);
}

std::optional<std::string> OverdraftRemark::text() const {
    constexpr std::size_t most_listed = 3;
    const std::vector ranked = suspects_.suspects();
    if (ranked.empty()) return std::nullopt;
    std::vector<std::string> listed;
    for (const auto& [v, quantity] : std::span(ranked).first(std::min(ranked.size(), most_listed))) {
        const auto [received, sent, born] = totals_->account(v);
        listed.push_back(fmt::format("{} received {} and is the origin of {}", called(*analysis_, v),
                                     digits(*analysis_, received), digits(*analysis_, born)));
    }
    if (ranked.size() > most_listed) listed.push_back(fmt::format("and {} more", ranked.size() - most_listed));
    return about_asset(
        *analysis_, analysis_->network().asset_id(),
        fmt::format("{} of this answer is from {} that also received: {}. Such an origin is often no true "
                    "source, but an overdraft caused by missing rows; see --opening, --terminal, --mark and --strict",
                    Spelling::fraction(suspects_.fraction()).shown(),
                    ranked.size() == 1 ? "an origin" : counted(ranked.size(), "origin", "origins"),
                    fmt::join(listed, "; ")));
}

} // namespace cli
