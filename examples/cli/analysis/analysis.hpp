#pragma once

#include "analysis/engines.hpp"
#include "analysis/run_memory.hpp"
#include "analysis/shortcut.hpp"
#include "analysis/subjects.hpp"
#include "base/notes.hpp"
#include "engine/mpi_group.hpp"
#include "input/network.hpp"
#include "plan/plan.hpp"
#include "plan/vertex_roles.hpp"

#include <tinprov/rejected.hpp>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <optional>
#include <string_view>
#include <vector>

namespace cli {

/// What the analyses of a run share.
struct Context {
    const Plan* plan;
    const VertexRoles* roles;
    const MpiGroup* group;
    Notes* notes;
    RunMemory* memory;
};

/// How far an analysis has come.
struct Position {
    std::size_t done = 0;       ///< The chunk's rows that have been tracked.
    std::size_t end = 0;        ///< The chunk's rows up to --at.
    std::size_t tracked = 0;    ///< The rows of all chunks, in this run.
    std::size_t seen = 0;       ///< The vertices that the rows so far have named. They have the lowest ids.
    std::size_t introduced = 0; ///< The engines know the roles of the vertices below this.
    int scale = 0;              ///< The engines' written scale.
    std::chrono::nanoseconds time{};
};

/// A plan applied to one asset's network. It gets the rows through the engines, which a verb then asks.
///
/// Its members throw `InputError`, or `OutOfMemory` where its state can still be saved.
class Analysis {
public:
    Analysis(const Context& context, const Network& network);

    /// Before any chunk: goes on from a saved state, whose network has its vertices. `clusters` has each vertex's, if
    /// there are any. Throws `tinprov::BadCheckpoint`.
    void resume(const Position& saved, const std::vector<EngineKind>& kinds, const std::vector<std::uint32_t>& clusters,
                std::istream& engines);

    /// Once for each chunk of the network.
    void turn_to_chunk();

    /// Tracks some thousands of rows, but stops before row `limit` of the chunk, or at the end of its transaction.
    /// Where positions answer the plan's question sooner than the rest of the rows would, it goes to their end.
    void step(std::size_t limit);

    /// Takes the engines and the position of an analysis of the same rows and question, unless for lack of memory that
    /// one has turned to another method.
    [[nodiscard]] bool take_over_from(Analysis& ahead);

    /// Claims the engines' memory, and so many bytes of its caller's.
    void count_memory(std::size_t beside = 0);

    /// Both of those in turn, until the rows before this one are tracked.
    void advance_to(std::size_t row);

    /// Whether it may have to read again the rows that it has tracked.
    [[nodiscard]] bool may_replay() const;

    /// What an overdrawn vertex owes after the rows that have been tracked.
    [[nodiscard]] Wide owed(VertexId v) const {
        return network_->standings().after(position_.done, v).value_or(Standing{}).owed;
    }

    [[nodiscard]] const Context& context() const { return context_; }
    [[nodiscard]] const Plan& plan() const { return *context_.plan; }
    [[nodiscard]] const Question& question() const { return plan().question; }
    [[nodiscard]] const Network& network() const { return *network_; }
    [[nodiscard]] const Subjects& subjects() const { return subjects_; }
    [[nodiscard]] const Position& position() const { return position_; }
    [[nodiscard]] Engines& engines() { return engines_; }
    [[nodiscard]] const Engines& engines() const { return engines_; }

private:
    void start_engines();
    [[nodiscard]] Setup setup(Policy policy) const;
    [[nodiscard]] bool take_shortcut();
    void introduce(std::size_t vertices);
    void track(std::size_t end, bool is_side_by_side);
    [[nodiscard]] bool skips_rows(std::size_t index) const;
    [[nodiscard]] std::size_t rejected_row(std::size_t index, std::size_t accepted) const;
    void recover(const tinprov::Rejected& rejected, std::size_t index, std::size_t accepted, std::size_t end);
    void feed(Engine& engine, std::size_t first, std::size_t end, tinprov::Threads threads = {},
              bool may_skip = false) const;
    void replay(Engine& engine, std::size_t end) const;
    [[nodiscard]] bool may_turn_to_history(std::size_t index) const;
    void turn_to_history(std::size_t index, std::size_t end);
    void move_to(std::size_t row);

    Context context_;
    const Network* network_;
    Subjects subjects_;
    Engines engines_;
    Position position_;
    std::vector<bool> upstream_; // By row, if the plan stays upstream.
    Shortcut shortcut_;
    RunMemory::Claim claim_;
};

/// An analysis of a network that has all its rows, under a plan of its own, with no rows tracked yet.
class Pass {
public:
    Pass(const Context& context, const Network& network, Plan plan)
        : plan_(std::move(plan)), roles_(plan_),
          analysis_({&plan_, &roles_, context.group, context.notes, context.memory}, network) {
        analysis_.turn_to_chunk();
    }

    [[nodiscard]] Analysis& analysis() { return analysis_; }

private:
    Plan plan_;
    VertexRoles roles_;
    Analysis analysis_;
};

/// The question's --at and --start, as the dataset's times are.
[[nodiscard]] std::optional<Instant> end_time(const Analysis& analysis);
[[nodiscard]] std::optional<Instant> start_time(const Analysis& analysis);

/// Throws `InputError` if a resumed analysis is already past an option's time.
void expect_not_past(const Analysis& analysis, std::string_view option, std::optional<Instant> time);

} // namespace cli
