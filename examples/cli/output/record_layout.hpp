#pragma once

#include "analysis/results.hpp"
#include "output/options.hpp"
#include "output/spelling.hpp"
#include "output/value.hpp"
#include "plan/plan.hpp"

#include <string>
#include <vector>

namespace cli {

/// The fields of a verb's records, and each result's values for them. Released fields keep their order.
class RecordLayout {
public:
    RecordLayout(const Plan& plan, Format format);

    /// Whether each field that names a vertex is to be followed by one for its label.
    [[nodiscard]] bool shows_labels() const { return shows_labels_; }

    /// The names of the fields, without the labels and the asset.
    [[nodiscard]] std::vector<std::string> fields() const;

    // A record may refer to its arguments.
    [[nodiscard]] Record record(const HoldingRecord& holding, const Spelling& spell) const;
    [[nodiscard]] Record record(const TraceRecord& step, const Spelling& spell) const;
    [[nodiscard]] static Record record(const BoundsRecord& range, const Spelling& spell);
    [[nodiscard]] static Record record(const ReachRecord& reached, const Spelling& spell);
    [[nodiscard]] static Record record(const RankRecord& ranked, const Spelling& spell);
    [[nodiscard]] Record record(const AccountRecord& totals, const Spelling& spell) const;
    [[nodiscard]] Record record(const LotRecord& lot, const Spelling& spell) const;
    [[nodiscard]] Record record(const Placed& flow, const Spelling& spell) const;
    [[nodiscard]] Record record(const Alert& alert, const Spelling& spell) const;
    [[nodiscard]] static Record record(const TimelineRecord& point, const Spelling& spell);

private:
    [[nodiscard]] std::vector<std::string> holding_fields() const;
    [[nodiscard]] std::vector<std::string> trace_fields() const;

    const Plan* plan_;
    bool shows_labels_;
    bool shows_groups_;
    bool is_for_gephi_; // Gephi finds a CSV's edges by the fields source, target and weight.
};

} // namespace cli
