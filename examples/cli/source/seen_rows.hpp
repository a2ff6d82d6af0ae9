#pragma once

#include "base/instant.hpp"
#include "base/notes.hpp"
#include "base/tags.hpp"
#include "input/network_builder.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <tuple>
#include <unordered_set>
#include <vector>

namespace cli {

/// One run's input, among all that a state has taken in.
struct InputId {
    std::optional<std::uint32_t> number; ///< A state of version 1 has none.
    std::int64_t time_shift = 0;         ///< For rows that have only their numbers as times.
};

/// Which rows of one asset a saved state has taken in, so that none counts twice and none is lost.
///
/// An input either repeats all the rows from the start of some earlier input on, and then perhaps has more; or it has
/// only new rows. A sum of fingerprints tells which, whatever the files are called and however they are spelled. Its
/// members throw `InputError` for rows that cannot follow the state.
class SeenRows {
public:
    // With the asset's first rows of a run, a `Resumption` calls `look_for_repeat`, perhaps `reject_repeat`, and
    // `begin`.
    void look_for_repeat(const Network& network);
    void reject_repeat(const Network& network);
    void begin(NetworkBuilder& builder, InputId input, Notes& notes);

    [[nodiscard]] bool has_begun() const { return has_begun_; }

    /// The earlier input with whose rows of this asset the run begins, if any.
    [[nodiscard]] std::optional<InputId> repeated_input() const;

    /// The earlier inputs that had rows of this asset which the run does not have.
    [[nodiscard]] std::vector<std::uint32_t> other_inputs() const;

    /// Whether the run's rows are late enough to be new ones.
    [[nodiscard]] bool could_be_new() const { return could_be_new_; }

    /// For each chunk: drops the rows that the state has.
    void pass_over_known(NetworkBuilder& builder);

    /// These rows have been tracked. `is_distinct` says that later runs must not count them again.
    void add(const Network& network, std::size_t first, std::size_t end, bool is_distinct);

    [[nodiscard]] std::optional<Instant> last_time() const { return last_time_; }
    [[nodiscard]] std::uint64_t rows() const { return rows_; }
    [[nodiscard]] std::uint64_t passed_over() const { return passed_over_; }
    [[nodiscard]] std::size_t bytes() const;

    /// What a state of version 1 has. The tags have the rest.
    static auto members(auto& self) {
        return std::tie(self.starts_, self.rows_, self.sum_, self.last_time_, self.latest_);
    }
    void save(Tags& tags) const;
    void load(Tags& tags);

private:
    /// Where an input began that had only new rows.
    struct Start {
        std::uint64_t rows_before = 0;
        std::uint64_t sum_before = 0;
        std::uint64_t first = 0; // Its first row's fingerprint.
        InputId input;
        std::uint64_t dropped_rows = 0; // By --distinct, as an earlier input had them.
        std::uint64_t dropped_sum = 0;

        static auto members(auto& self) {
            return std::tie(self.rows_before, self.sum_before, self.first, self.input.time_shift);
        }
    };

    void drop_rows_of_state(NetworkBuilder& builder);
    [[nodiscard]] bool has_any_of_latest(const Network& network) const;
    [[noreturn]] void refuse(const Network& network, std::string_view problem) const;

    std::vector<Start> starts_;
    std::uint64_t rows_ = 0;
    std::uint64_t sum_ = 0; // Of the fingerprints.
    std::optional<Instant> last_time_;
    std::vector<std::uint64_t> latest_; // The fingerprints of the rows at that time, or of the last thousands.
    std::vector<std::uint64_t> latest_identities_; // Of all those rows, with --distinct.

    // Of this run.
    std::unordered_set<std::uint64_t> saved_identities_;
    std::optional<Instant> saved_time_;
    bool has_begun_ = false;
    bool could_be_new_ = true;
    bool looks_familiar_ = false;
    std::optional<std::size_t> repeated_; // Among the starts.
    std::optional<Start> new_start_;      // Until its first row is tracked.
    std::uint64_t rows_to_pass_ = 0;
    std::uint64_t sum_to_pass_ = 0;
    std::uint64_t passed_over_ = 0;
};

} // namespace cli
