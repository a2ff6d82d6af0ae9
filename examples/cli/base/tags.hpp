#pragma once

#include <tinprov/common/checkpoint.hpp>

#include <algorithm>
#include <sstream>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

namespace cli {

/// Values by name in a saved state. A later release can add one, and still read a state that lacks it.
class Tags {
public:
    template <tinprov::Encodable T>
    void put(std::string_view name, const T& value) {
        std::ostringstream out;
        tinprov::save(out, value);
        entries_.emplace_back(name, std::move(out).str());
    }

    /// Leaves `value` alone if there is none of this name. Throws `tinprov::BadCheckpoint`.
    template <tinprov::Encodable T>
    void take(std::string_view name, T& value) {
        const auto entry =
            std::ranges::find(entries_, name, [](const auto& each) { return std::string_view(each.first); });
        if (entry == entries_.end()) return;
        std::istringstream in(std::move(entry->second));
        value = tinprov::load<T>(in);
        entries_.erase(entry);
    }

    /// Throws `tinprov::BadCheckpoint` if any has not been taken, since going on without it could change the answer.
    void expect_no_more() const {
        if (!entries_.empty())
            throw tinprov::BadCheckpoint(tinprov::BadCheckpoint::Reason::newer,
                                         "a newer release of tinprov has written it");
    }

    static auto members(auto& self) { return std::tie(self.entries_); }

private:
    std::vector<std::pair<std::string, std::string>> entries_; // Each value is a checkpoint.
};

} // namespace cli
