#pragma once

#include "base/notes.hpp"
#include "source/asset_rows.hpp"

#include <cstdint>
#include <optional>
#include <span>
#include <tuple>

namespace cli {

/// How many inputs a state has taken in, and without times, how many rows they had.
struct InputCounts {
    std::uint32_t inputs = 0;
    std::int64_t rows = 0;

    static auto members(auto& self) { return std::tie(self.inputs, self.rows); }
};

/// Decides for all assets together whether a run's input repeats an earlier one. One asset's rows alone may be like
/// earlier ones by chance, as a standing order's are.
class Resumption {
public:
    explicit Resumption(InputCounts saved) : saved_(saved) {}

    /// For each chunk, with every asset so far. Throws `InputError`.
    void recognise(std::span<AssetRows* const> assets, Notes& notes);

    /// The saved counts with this run's input added, of which `rows` rows have been processed.
    [[nodiscard]] InputCounts counts(std::size_t rows) const;

private:
    [[nodiscard]] static bool reject_partial_repeats(std::span<AssetRows* const> assets);
    [[nodiscard]] InputId identify(std::span<AssetRows* const> assets) const;

    InputCounts saved_;
    std::optional<InputId> input_;
};

} // namespace cli
