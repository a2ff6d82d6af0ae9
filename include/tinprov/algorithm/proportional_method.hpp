#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

namespace tinprov {

/// Three ways to the same proportional answers: `DenseProportional`, `SparseProportional` and `History`.
enum class ProportionalMethod : std::uint8_t { dense, sparse, history };

/// What is known of a job before it starts.
struct Workload {
    /// The number of possible origins: the vertices, or under a scope its selected vertices or groups.
    std::size_t origins = 0;
    bool may_grow = false; ///< Whether more origins may appear later.

    /// How many vertices or origins will be asked about. Nothing if that is not known, or if the job needs a tracker,
    /// as one with observers does.
    std::optional<std::size_t> questions = {};
};

/// The method that is likely to be fastest, and to fit in memory.
///
/// Dense rows are fastest for few origins. For more, sparse lists are safer, and a list that fills up becomes a row
/// anyway. But with many origins the lists can need memory for vertices times origins, whereas a history needs only its
/// log, and a pass over the log for every few questions.
[[nodiscard]] constexpr ProportionalMethod proportional_method(const Workload& workload) {
    constexpr std::size_t short_row = 64;
    constexpr std::size_t many_origins = 1000;
    constexpr std::size_t few_questions = 256;
    if (workload.origins <= short_row && !workload.may_grow) return ProportionalMethod::dense;
    const bool has_few_questions = workload.questions && *workload.questions <= few_questions;
    return workload.origins > many_origins && has_few_questions ? ProportionalMethod::history
                                                                : ProportionalMethod::sparse;
}

} // namespace tinprov
