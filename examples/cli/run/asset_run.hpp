#pragma once

#include "analysis/analysis.hpp"
#include "output/answer.hpp"
#include "source/asset_rows.hpp"
#include "verbs/watcher.hpp"

#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <tuple>

namespace cli {

/// One asset's analysis with its verb, and their part of a saved state. Its members throw as `Analysis` does.
class AssetRun {
public:
    AssetRun(const Context& context, const AssetRows& rows) : rows_(&rows), analysis_(context, rows.network()) {}

    [[nodiscard]] Analysis& analysis() { return analysis_; }
    [[nodiscard]] const Analysis& analysis() const { return analysis_; }

    void turn_to_chunk(Answer& answer);

    /// Adds the records that are due. Returns the row before which the tracking must stop next.
    [[nodiscard]] std::size_t catch_up() { return watcher_ ? watcher_->catch_up() : analysis_.position().end; }

    void count_memory();

    /// Has a verb that describes one moment answer.
    void conclude(Answer& answer);

    /// Adds the records that are held back, since a resumed run will not give them.
    void prepare_to_save();
    void save(std::ostream& stream) const;

    /// Before any chunk. It fills in `rows`, which are its own. Throws `tinprov::BadCheckpoint`.
    void load(std::istream& stream, int state_version, AssetRows& rows);

private:
    const AssetRows* rows_;
    Analysis analysis_;
    std::unique_ptr<Watcher> watcher_;

    /// After the question that has left it, and the number of rows by then.
    std::optional<std::tuple<std::string, std::uint64_t, Bookmark>> bookmark_;
};

} // namespace cli
