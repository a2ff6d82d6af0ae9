// Where the plain rules may mislead, the program says so beside the answer.
#pragma once

#include "inquiry/inquiry.hpp"

#include <map>
#include <optional>
#include <string>

namespace cli {

/// `text`, after the inquiry's asset if it has one.
[[nodiscard]] std::string about_asset(const Inquiry& inquiry, const std::string& text);

/// Why a vertex has no origins to show, or an origin nothing to follow, and what to ask instead. Nothing if the inquiry
/// keeps no totals. An origin `is_gone` if the engines have none of it.
[[nodiscard]] std::optional<std::string> why_nothing_at(const Inquiry& inquiry, VertexId v);
[[nodiscard]] std::optional<std::string> why_nothing_from(const Inquiry& inquiry, Origin origin, bool is_gone = false);

/// How much of an origin is held, and how much of that at terminals.
[[nodiscard]] std::string held_at_terminals(const Inquiry& inquiry, Origin origin, const Spread& held);

/// Finds the origins in an answer that have also received. What was born there may be no more than missing rows.
class Overdrafts {
public:
    explicit Overdrafts(const Inquiry& inquiry);

    /// For each amount in the answer.
    void count(Origin origin, double quantity);

    [[nodiscard]] std::optional<std::string> remark() const;

private:
    const Inquiry* inquiry_;
    const Engine* totals_; // Null if there is nothing to find.
    std::map<VertexId, Wide> openings_;
    std::map<VertexId, double> suspects_;
    double whole_ = 0;
};

} // namespace cli
