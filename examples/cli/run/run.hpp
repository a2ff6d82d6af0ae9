#pragma once

#include "base/notes.hpp"
#include "engine/team.hpp"
#include "input/dataset.hpp"
#include "inquiry/inquiry.hpp"
#include "inquiry/roster.hpp"
#include "output/answer.hpp"
#include "report/report.hpp"
#include "request/request.hpp"
#include "run/repeat_notice.hpp"
#include "run/resumption.hpp"
#include "run/state.hpp"
#include "verbs/verbs.hpp"

#include <chrono>
#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <set>

namespace cli {

/// The message for `OutOfRoom`.
[[nodiscard]] std::string lack_of_room(const Request& request);

/// One run of the program: it takes each chunk of the input to the inquiries, saves them when it is time, and has the
/// verb answer. Its members throw `InputError` or `OutOfRoom`.
class Run final : public Upkeep {
public:
    /// `state` is null without --resume.
    Run(const Request& request, const Team& team, Notes& notes, SavedState* state);

    void go();

    [[nodiscard]] std::size_t spare_bytes() const override;
    void count_bytes(std::size_t before, std::size_t after) override { engine_bytes_ += after - before; }
    void pause() override;

private:
    using Clock = std::chrono::steady_clock;

    /// All that concerns one asset.
    struct Case {
        Case(const Context& context, Dataset& data, NameId asset) : network(data, asset), inquiry(context, network) {}

        Network network;
        Inquiry inquiry;
        std::unique_ptr<Observer> observer;
    };

    void read();
    [[nodiscard]] bool take_chunk();
    void answer_in_turn(const std::set<NameId>& assets);
    [[nodiscard]] bool turn_all_to_chunk(const std::set<NameId>& assets);
    void check_input() const;
    void check_resumption() const;
    Case& take_rows(NameId asset);
    void track(Case& one);
    void conclude(Case& one, bool is_last);
    void keep_up();
    void save();
    [[nodiscard]] std::optional<std::string> why_no_rows() const;
    [[nodiscard]] Statistics reading_statistics() const;

    const Request* request_;
    Notes* notes_;
    Roster roster_;
    Context context_;
    Answer answer_;
    std::optional<Report> report_;
    Dataset data_;
    std::size_t engine_bytes_ = 0;
    std::map<NameId, Case> cases_;
    std::set<NameId> opened_assets_;
    Resumption resumption_;
    RepeatNotice repeats_;
    Statistics statistics_;
    Clock::time_point began_ = Clock::now();
    Clock::duration reading_{};
    Clock::time_point next_save_;
    bool has_unsaved_rows_ = false;
    bool has_saved_all_ = false;
    bool is_midway_ = false; // In an input.
    bool was_midway_ = false;
};

} // namespace cli
