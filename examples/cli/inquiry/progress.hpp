#pragma once

#include "base/instant.hpp"
#include "base/notes.hpp"
#include "input/network.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <tuple>
#include <vector>

namespace cli {

/// Which rows of one asset a saved state has taken in, so that none counts twice and none is lost.
///
/// An input either repeats all the rows from the start of some earlier input on, and then perhaps has more; or it has
/// only new rows. A sum of fingerprints tells which, whatever the files are called and however they are spelled.
class Progress {
public:
    /// For each chunk: drops the rows that the state has. Throws `InputError` if the others cannot follow it.
    void pass_over_known(Network& network, Notes& notes);

    /// These rows have been tracked.
    void add(const Network& network, std::size_t first, std::size_t end);

    [[nodiscard]] std::optional<Instant> last_time() const { return last_time_; }
    [[nodiscard]] std::uint64_t rows() const { return rows_; }
    [[nodiscard]] std::uint64_t passed_over() const { return passed_over_; }

    static auto members(auto& self) {
        return std::tie(self.starts_, self.rows_, self.sum_, self.last_time_, self.latest_);
    }

private:
    /// Where an input began that had only new rows.
    struct Start {
        std::uint64_t rows_before = 0;
        std::uint64_t sum_before = 0;
        std::uint64_t first = 0; // Its first row's fingerprint.
        std::int64_t time_shift = 0;

        static auto members(auto& self) {
            return std::tie(self.rows_before, self.sum_before, self.first, self.time_shift);
        }
    };

    void recognise(Network& network, Notes& notes);
    [[nodiscard]] bool has_any_of_latest(const Network& network) const;
    [[noreturn]] void refuse(const Network& network, std::string_view problem) const;

    std::vector<Start> starts_;
    std::uint64_t rows_ = 0;
    std::uint64_t sum_ = 0; // Of the fingerprints.
    std::optional<Instant> last_time_;
    std::vector<std::uint64_t> latest_; // The fingerprints of the rows at that time, or of the last thousands.

    // Of this run.
    bool has_begun_ = false;
    std::optional<Start> new_start_; // Until its first row is tracked.
    std::uint64_t rows_to_pass_ = 0;
    std::uint64_t sum_to_pass_ = 0;
    std::uint64_t passed_over_ = 0;
};

} // namespace cli
