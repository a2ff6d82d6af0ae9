// The file of --save and --resume: a head, and then each asset's inquiry. Each part is a checkpoint of the library's.
#pragma once

#include "input/dataset.hpp"
#include "request/request.hpp"

#include <concepts>
#include <cstddef>
#include <fstream>
#include <functional>
#include <iosfwd>
#include <string>
#include <vector>

namespace cli {

/// Replaces the file of --save at once and for good, or throws `InputError` and leaves it. `save_inquiries` writes one
/// for each of `assets`.
void save_state(const Request& request, const Dataset& data, const std::vector<NameId>& assets,
                const std::function<void(std::ostream&)>& save_inquiries);

/// The file of --resume. Its members throw `InputError`.
class SavedState {
public:
    explicit SavedState(const std::string& path);

    /// Gives the request the rules that it leaves out, and refuses those that differ.
    void impose_rules(Request& request) const;

    /// Gives the dataset what the state knows of the rows so far, and has each asset's inquiry loaded.
    void load(Dataset& data, const std::function<void(NameId asset, std::istream&)>& load_inquiry);

    [[nodiscard]] bool has_labels() const { return !head_.labels.empty(); }

    struct Head {
        Request request; ///< Only its settings.
        std::optional<WrittenTime> first_time;
        int scale = 0;
        std::vector<std::pair<std::string, std::string>> labels;
        std::vector<std::string> assets;
    };

private:
    void guard(std::invocable auto read) const;

    std::string name_;
    std::ifstream file_;
    Head head_;
};

} // namespace cli
