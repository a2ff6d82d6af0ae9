// The file of --save and --resume: a head, and then each asset's part. Each part is a checkpoint of the library's.
#pragma once

#include "input/dataset.hpp"
#include "plan/plan.hpp"
#include "source/resumption.hpp"

#include <concepts>
#include <fstream>
#include <functional>
#include <iosfwd>
#include <string>
#include <vector>

namespace cli {

/// Throws `InputError` if the file cannot be written, or holds something else that would be lost.
void check_room_for_state(const std::string& path);

/// Replaces the file of --save atomically and durably, or throws `InputError` and leaves the old one. `save_assets`
/// writes a part for each of `assets`. The state `is_midway` if the input has not been tracked to its end.
void save_state(const Task& task, const Dataset& data, const std::vector<NameId>& assets, bool is_midway,
                InputCounts counts, const std::function<void(std::ostream&)>& save_assets);

/// The file of --resume. Its members throw `InputError`.
class SavedState {
public:
    explicit SavedState(const std::string& path);

    /// Gives the task the rules that it leaves out, and refuses those that differ.
    void impose_rules(Task& task, Notes& notes) const;

    /// Gives the dataset what the state knows of the rows so far, and has each asset's part loaded.
    void load(Dataset& data, const std::function<void(NameId asset, std::istream&)>& load_asset);

    [[nodiscard]] bool has_labels() const { return !head_.labels.empty(); }

    [[nodiscard]] bool is_midway() const { return head_.is_midway; }

    [[nodiscard]] int version() const { return head_.version; }
    [[nodiscard]] InputCounts counts() const { return head_.counts; }

    /// If more than one, the file has only this head, and each rank has a file of its own.
    [[nodiscard]] std::uint32_t ranks() const { return head_.ranks; }

    struct Head {
        int version = 2;
        Task task; ///< Only its settings.
        std::optional<WrittenTime> first_time;
        int scale = 0;
        std::vector<std::pair<std::string, std::string>> labels; ///< As loaded.
        const Directory* directory = nullptr;                    ///< Saved in place of `labels`, to spare a copy.
        std::vector<std::string> assets;
        bool is_midway = false;
        std::uint32_t ranks = 1;
        InputCounts counts;
        Shape shape;
    };

private:
    void guard(std::invocable auto read) const;

    std::string name_;
    std::ifstream file_;
    Head head_;
};

} // namespace cli
