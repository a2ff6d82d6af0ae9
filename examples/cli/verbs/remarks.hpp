// Where the plain rules may mislead, the program says so beside the answer.
#pragma once

#include "analysis/analysis.hpp"

#include <tinprov/algorithm/overdraft_suspects.hpp>

#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace cli {

/// For an empty answer about an origin.
[[nodiscard]] std::string_view went_nowhere(const Question& question);

/// For a hint: the command `tinprov verb input option name more`, to be pasted into a shell. `input` is as
/// `Task::same_input`; if it is empty, the result names only the verb and the options.
[[nodiscard]] std::string command_for(const std::string& input, std::string_view verb, std::string_view option,
                                      const std::string& name, std::string_view more = "");

/// `text`, after the asset's name if it has one.
[[nodiscard]] std::string about_asset(const Analysis& analysis, NameId asset, const std::string& text);

/// Why a vertex has no origins to show, or an origin nothing to follow, and what to ask instead. Nothing if the
/// analysis keeps no totals. An origin `is_gone` if the engines have none of it.
[[nodiscard]] std::optional<std::string> why_nothing_at(const Analysis& analysis, VertexId v);
[[nodiscard]] std::optional<std::string> why_nothing_from(const Analysis& analysis, Origin origin,
                                                          bool is_gone = false);

/// A remark for an answer that has the fields least and most, but cannot fill them because its assets are linked.
[[nodiscard]] std::optional<std::string> why_no_bounds(const Analysis& analysis);

/// Says how much of an origin is held, and how much of that at terminals. `held` has at least one place, and all are of
/// one asset.
[[nodiscard]] std::string held_at_terminals(const Analysis& analysis, Origin origin, const Spread& held);

/// Tells of the origins in an answer that have also received. What was born there may be no more than missing rows.
class OverdraftRemark {
public:
    explicit OverdraftRemark(const Analysis& analysis);

    /// For each amount in the answer.
    void count(Origin origin, double quantity);

    [[nodiscard]] std::optional<std::string> text() const;
    [[nodiscard]] const tinprov::OverdraftSuspects& suspects() const { return suspects_; }

private:
    [[nodiscard]] bool is_suspect(VertexId v) const;

    const Analysis* analysis_;
    const AccountQueries* totals_; // Null if there is nothing to find.
    std::map<VertexId, Wide> openings_;
    tinprov::OverdraftSuspects suspects_;
};

} // namespace cli
