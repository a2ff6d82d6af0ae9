#include "source/resumption.hpp"

#include <algorithm>
#include <set>
#include <vector>

namespace cli {

void Resumption::recognise(std::span<AssetRows* const> assets, Notes& notes) {
    std::vector<AssetRows*> newcomers;
    for (AssetRows* const asset : assets) // NOLINT(misc-const-correctness): it is kept, to be changed.
        if (!asset->seen.has_begun() && asset->network().size() > 0) newcomers.push_back(asset);
    if (newcomers.empty() && (assets.empty() || !assets.front()->network().dataset().is_last_chunk())) return;

    for (AssetRows* const asset : newcomers) asset->seen.look_for_repeat(asset->network());
    while (reject_partial_repeats(assets)) {
    }
    if (newcomers.empty()) return;
    const InputId input = input_ ? *input_ : input_.emplace(identify(assets));
    for (AssetRows* const asset : newcomers) asset->seen.begin(asset->builder, input, notes);
}

/// An asset's rows repeat an input only if the other assets of that input do too. But one asset's file may come again
/// by itself, where its rows are too early to be anything else. Returns whether it has rejected any.
bool Resumption::reject_partial_repeats(std::span<AssetRows* const> assets) {
    std::set<std::optional<std::uint32_t>> contradicted;
    std::set<std::optional<std::uint32_t>> incomplete;
    for (const AssetRows* const asset : assets) {
        const bool is_present = asset->seen.has_begun() || asset->network().size() > 0;
        if (!is_present && !asset->network().dataset().is_last_chunk()) continue;
        for (const std::uint32_t number : asset->seen.other_inputs())
            (is_present ? contradicted : incomplete).insert(number);
    }
    bool has_rejected = false;
    for (AssetRows* const asset : assets) {
        const std::optional<InputId> input = asset->seen.repeated_input();
        if (!input || (!contradicted.contains(input->number) &&
                       !(incomplete.contains(input->number) && asset->seen.could_be_new())))
            continue;
        asset->seen.reject_repeat(asset->network());
        has_rejected = true;
    }
    return has_rejected;
}

/// The earliest input that this run repeats, or else a new one, so that new assets in a file that has grown belong to
/// that file.
InputId Resumption::identify(std::span<AssetRows* const> assets) const {
    InputId input{saved_.inputs, saved_.rows};
    for (const AssetRows* const asset : assets)
        input.time_shift = std::max(input.time_shift, asset->seen.last_time().value_or(Instant{}).whole);
    for (const AssetRows* const asset : assets) {
        const InputId repeated = asset->seen.repeated_input().value_or(input);
        input = {repeated.number ? std::min(input.number, repeated.number) : input.number,
                 std::min(input.time_shift, repeated.time_shift)};
    }
    if (assets.front()->network().dataset().has_times()) input.time_shift = 0;
    return input;
}

InputCounts Resumption::counts(std::size_t rows) const {
    const bool is_new = input_ && input_->number == saved_.inputs;
    const std::int64_t shift = input_ ? input_->time_shift : saved_.rows;
    return {saved_.inputs + (is_new ? 1 : 0), std::max(saved_.rows, shift + static_cast<std::int64_t>(rows))};
}

} // namespace cli
