#pragma once

#include "base/errors.hpp"
#include "base/interface.hpp"
#include "base/notes.hpp"
#include "engine/team.hpp"
#include "input/network.hpp"
#include "inquiry/bookmark.hpp"
#include "inquiry/engines.hpp"
#include "inquiry/progress.hpp"
#include "inquiry/roster.hpp"
#include "output/spelling.hpp"
#include "request/request.hpp"

#include <chrono>
#include <cstddef>
#include <iosfwd>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

namespace cli {

/// Looks after a run while its inquiries track.
class Upkeep : public Interface {
public:
    /// What is left of the run's memory, beside the rows and the engines that it has been told of.
    [[nodiscard]] virtual std::size_t spare_bytes() const = 0;
    virtual void count_bytes(std::size_t before, std::size_t after) = 0;

    /// Called every few thousand rows, when all inquiries can be saved. Throws `Stopped`.
    virtual void pause() = 0;
};

/// Too little memory, found while the state is still whole.
struct OutOfMemory : InputError {
    using InputError::InputError;
};

struct Context {
    const Request* request;
    const Roster* roster;
    const Team* team;
    Notes* notes;
    Upkeep* upkeep;
};

/// A request put to one asset's network: it gets the rows through the engines, for a verb to ask those.
///
/// Its members throw `InputError`.
class Inquiry {
public:
    Inquiry(const Context& context, Network& network);
    Inquiry(const Inquiry&) = delete;
    Inquiry(Inquiry&&) = delete;
    Inquiry& operator=(const Inquiry&) = delete;
    Inquiry& operator=(Inquiry&&) = delete;
    ~Inquiry() { context_.upkeep->count_bytes(counted_bytes_, 0); }

    /// With its network's vertices. Loading comes before any chunk, and throws `tinprov::BadCheckpoint`.
    void save(std::ostream& stream) const;
    void load(std::istream& stream, int state_version);

    /// Once for each chunk that the network has taken.
    void turn_to_chunk();

    /// Processes the chunk's rows before this one.
    void advance_to(std::size_t row);

    /// The same for all that are left, which the network may give up to make room for the engines.
    void use_up_rows();

    [[nodiscard]] const Context& context() const { return context_; }
    [[nodiscard]] const Request& request() const { return *context_.request; }
    [[nodiscard]] Notes& notes() const { return *context_.notes; }
    [[nodiscard]] Network& network() const { return *network_; }
    [[nodiscard]] const Spelling& spell() const { return spelling_; }
    [[nodiscard]] Engines& engines() { return engines_; }
    [[nodiscard]] const Engines& engines() const { return engines_; }
    [[nodiscard]] Progress& progress() { return progress_; }
    [[nodiscard]] const Progress& progress() const { return progress_; }

    /// What the same question left in the state, unless rows have been tracked since. `set_bookmark` leaves one.
    [[nodiscard]] const Bookmark* bookmark() const;
    void set_bookmark(Bookmark bookmark);

    /// Counts what a verb keeps on the way towards the run's memory.
    void set_verb_bytes(std::size_t bytes) { verb_bytes_ = bytes; }

    [[nodiscard]] std::optional<Instant> at() const { return instant("--at", request().at); }
    [[nodiscard]] std::optional<Instant> start() const { return instant("--start", request().start); }

    /// The number of the chunk's rows up to --at.
    [[nodiscard]] std::size_t end() const { return end_; }

    /// The number of them that have been processed.
    [[nodiscard]] std::size_t done() const { return done_; }

    /// How many vertices the rows so far have named. They have the lowest ids.
    [[nodiscard]] std::size_t seen() const { return seen_; }

    /// Those of --vertex and of --origin that the network has, in the order given.
    [[nodiscard]] const std::vector<VertexId>& asked() const { return asked_; }
    [[nodiscard]] const std::vector<Origin>& origins() const { return origins_; }

    [[nodiscard]] Wide balance(VertexId v) const { return engines_[0].balance(v); }
    [[nodiscard]] tinprov::Role role(VertexId v) const;
    [[nodiscard]] std::map<VertexId, Wide> opening_balances() const;
    [[nodiscard]] Statistics statistics() const;

private:
    using Clock = std::chrono::steady_clock;

    [[nodiscard]] std::optional<Instant> instant(std::string_view option, const std::optional<WrittenTime>& time) const;
    void check_times() const;
    void find_new_names();
    void follow_flows(VertexId first);
    void begin();
    [[nodiscard]] Setup setup() const;
    void introduce(std::size_t vertices);
    [[nodiscard]] bool may_count_totals_aside() const;
    void track(std::size_t end);
    void track_with(std::size_t index, std::size_t end);
    void feed(Engine& engine, std::size_t first, std::size_t end) const;
    void replay(Engine& engine, std::size_t end) const;
    void turn_to_history(std::size_t index, std::size_t end);
    void record(std::size_t end);
    void count_memory();
    [[nodiscard]] std::string memory_problem(const Kind& kind, bool is_limit) const;
    [[noreturn]] void fail_for_overdraft(const Engine& engine, std::size_t row) const;

    Context context_;
    Network* network_;
    Spelling spelling_;
    Engines engines_;
    Progress progress_;
    int scale_ = 0; // The engines' written scale.
    std::size_t counted_bytes_ = 0;
    std::size_t verb_bytes_ = 0;
    std::optional<std::tuple<std::string, std::uint64_t, Bookmark>>
        bookmark_; // After its question and the rows by then.

    std::map<VertexId, tinprov::Role> roles_;
    std::vector<std::pair<VertexId, std::string_view>> openings_; // As they are written.
    std::vector<VertexId> asked_;
    std::vector<Origin> origins_;
    std::optional<VertexId> looked_up_; // Names have been looked up for the vertices below this.
    std::size_t introduced_ = 0;        // The engines know the roles of those below this.
    std::size_t seen_ = 0;

    std::size_t done_ = 0; // Of the chunk.
    std::size_t end_ = 0;
    std::size_t tracked_ = 0; // In this run.
    Clock::duration tracking_{};
};

} // namespace cli
