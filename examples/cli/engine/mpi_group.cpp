#include "engine/mpi_group.hpp"

#include "base/errors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <string_view>

#ifdef TINPROV_HAS_MPI
#include <mpi.h>
#endif

namespace cli {
namespace {

/// Empty if it is not set.
std::string_view variable(const char* name) {
    const char* const value = std::getenv(name); // NOLINT(concurrency-mt-unsafe): no thread has started.
    return value == nullptr ? "" : value;
}

} // namespace

#ifdef TINPROV_HAS_MPI

namespace {

/// A second start in one launched process would abort inside MPI. So the first leaves a file in the launcher's own
/// folder, which goes when the job ends.
void refuse_second_start() {
    const std::filesystem::path folder = variable("PMIX_SERVER_TMPDIR");
    if (folder.empty() || variable("OMPI_COMM_WORLD_SIZE").empty()) return;
    const std::string name = fmt::format("tinprov-{}-{}", variable("PMIX_NAMESPACE"), variable("PMIX_RANK"));
    if (std::FILE* const file = std::fopen((folder / name).c_str(), "wx"))
        std::fclose(file);
    else if (errno == EEXIST)
        throw UsageError("MPI can start only once in each process that mpirun launches; give --shard 1/1 to the calls "
                         "that are to work alone");
}

} // namespace

void MpiGroup::join() {
    if (variable("OMPI_COMM_WORLD_SIZE").empty() && variable("PMIX_RANK").empty() && variable("PMI_RANK").empty())
        return;
    refuse_second_start();
    int threading = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &threading);
    has_joined_ = true;
    int rank = 0;
    int size = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    part_ = {static_cast<std::uint32_t>(rank), static_cast<std::uint32_t>(size)};

    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &size);
    MPI_Comm_free(&machine);
    neighbours_ = static_cast<std::size_t>(size);
}

MpiGroup::~MpiGroup() {
    if (has_joined_) MPI_Finalize();
}

void MpiGroup::meet() const {
    if (part_.count > 1) MPI_Barrier(MPI_COMM_WORLD);
}

void MpiGroup::abort(int status) const {
    if (has_joined_) MPI_Abort(MPI_COMM_WORLD, status);
}

/// MPI counts in `int`, so the bytes go in pieces, and a short one is the last. A synchronous send keeps a rank from
/// running ahead and filling the first one's memory.
std::vector<std::string> MpiGroup::gather_bytes(const std::string& bytes) const {
    constexpr int piece = 1 << 24;
    int size = piece;
    if (!leads()) {
        for (std::string_view rest = bytes; size == piece; rest.remove_prefix(static_cast<std::size_t>(size))) {
            size = static_cast<int>(std::min<std::size_t>(rest.size(), piece));
            MPI_Ssend(rest.data(), size, MPI_BYTE, 0, 0,
                      MPI_COMM_WORLD); // NOLINT(*-stringview-data-usage): has its size.
        }
        return {};
    }
    std::vector<std::string> all(part_.count - 1);
    for (int rank = 1; std::string & received : all) {
        for (size = piece; size == piece;) {
            MPI_Status status{};
            MPI_Probe(rank, 0, MPI_COMM_WORLD, &status);
            MPI_Get_count(&status, MPI_BYTE, &size);
            received.append(static_cast<std::size_t>(size), '\0');
            MPI_Recv(received.data() + received.size() - size, size, MPI_BYTE, rank, 0, MPI_COMM_WORLD, &status);
        }
        ++rank;
    }
    return all;
}

#else

// NOLINTBEGIN(readability-convert-member-functions-to-static): with MPI they are not.
void MpiGroup::join() {
    if (const std::string_view size = variable("OMPI_COMM_WORLD_SIZE"); !size.empty() && size != "1")
        throw UsageError(
            "this build has no MPI; install it (libopenmpi-dev) and build again, or give each process a --shard");
}
MpiGroup::~MpiGroup() = default;
void MpiGroup::meet() const {}
void MpiGroup::abort(int /*status*/) const { static_cast<void>(has_joined_); } // It has never joined.
std::vector<std::string> MpiGroup::gather_bytes(const std::string& /*bytes*/) const { return {}; }
// NOLINTEND(readability-convert-member-functions-to-static)

#endif

} // namespace cli
