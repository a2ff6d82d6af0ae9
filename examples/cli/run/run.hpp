#pragma once

#include "analysis/analysis.hpp"
#include "base/notes.hpp"
#include "engine/mpi_group.hpp"
#include "output/answer.hpp"
#include "plan/plan.hpp"
#include "plan/vertex_roles.hpp"
#include "report/report.hpp"
#include "run/asset_run.hpp"
#include "run/head_starts.hpp"
#include "run/repeat_notice.hpp"
#include "run/state.hpp"
#include "source/chunk_source.hpp"

#include <chrono>
#include <map>
#include <optional>

namespace cli {

/// One run of the program. Its loop pulls each chunk of the input, steps the analyses through it, and between two steps
/// looks after the memory, the signals and the saved state. Its members throw `InputError` or `OutOfRoom`.
class Run {
public:
    /// `state` is null without --resume. The label tests in `plan` become names once all rows are read.
    Run(Plan& plan, const OutputOptions& output, const Command& command, const MpiGroup& group, Notes& notes,
        SavedState* state);

    void go();

private:
    using Clock = std::chrono::steady_clock;

    void take(const Chunk& chunk);
    void resolve_labels();
    void check_input(const Chunk& chunk);
    void check_resumption() const;
    AssetRun& run_of(const Network& network);
    void track(const Network& network);
    void conclude(const Chunk& chunk);
    void keep_up();
    void save();
    void finish();

    Plan* plan_;
    bool shows_statistics_;
    VertexRoles roles_;
    Answer answer_;
    ChunkSource source_;
    RunMemory memory_;
    Context context_;
    std::optional<Report> report_;
    std::map<NameId, AssetRun> assets_;
    HeadStarts head_starts_{context_};
    RepeatNotice repeats_;
    Statistics statistics_;
    Clock::time_point next_save_;
    bool awaits_labels_;
    bool has_checked_input_ = false;
    bool has_unsaved_rows_ = false;
    bool has_saved_all_ = false;
    bool was_midway_; // The saved state was, in an input.
    bool is_midway_;
};

} // namespace cli
