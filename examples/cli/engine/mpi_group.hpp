#pragma once

#include "base/errors.hpp"
#include "base/part.hpp"

#include <tinprov/common/checkpoint.hpp>

#include <algorithm>
#include <cstddef>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

namespace cli {

/// The processes that mpirun has started, or else this one alone. They all take the same steps, each on a shard of the
/// origins, and the first gathers the parts of the answer.
class MpiGroup {
public:
    MpiGroup() = default;
    MpiGroup(const MpiGroup&) = delete;
    MpiGroup(MpiGroup&&) = delete;
    MpiGroup& operator=(const MpiGroup&) = delete;
    MpiGroup& operator=(MpiGroup&&) = delete;
    ~MpiGroup();

    /// Does nothing unless a launcher has started the program. Throws `UsageError` in a build without MPI, or if
    /// an earlier call in the same launched script has used it.
    void join();

    /// The first goes on alone, and the others should leave.
    void disband() { part_.count = 1; }

    [[nodiscard]] Part part() const { return part_; }
    [[nodiscard]] bool leads() const { return part_.index == 0; }

    /// How many ranks share this machine's memory.
    [[nodiscard]] std::size_t neighbours() const { return part_.count == 1 ? 1 : neighbours_; }

    /// At the first rank, returns the values of all ranks in order. At any other, returns only its own.
    template <class T>
    [[nodiscard]] std::vector<T> gather(T value) const {
        std::vector<T> values;
        if (part_.count > 1) {
            std::ostringstream out;
            tinprov::save(out, value);
            for (std::string& bytes : gather_bytes(std::move(out).str())) {
                std::istringstream in(std::move(bytes));
                values.push_back(tinprov::load<T>(in));
            }
        }
        values.insert(values.begin(), std::move(value));
        return values;
    }

    /// Returns once all have shown an equal value. Otherwise the first throws `InputError` with `problem`.
    template <class T>
    void agree(const T& value, const std::string& problem) const {
        if (part_.count == 1) return;
        if (const std::vector<T> all = gather(value); std::ranges::count(all, value) < std::ssize(all))
            throw InputError(problem);
        meet();
    }

    /// Waits for the others.
    void meet() const;

    /// Ends all the processes, if there are others.
    void abort(int status) const;

private:
    /// At the first rank, returns the bytes of each other rank. At any other, returns none.
    [[nodiscard]] std::vector<std::string> gather_bytes(const std::string& bytes) const;

    Part part_;
    std::size_t neighbours_ = 1;
    bool has_joined_ = false;
};

} // namespace cli
