#pragma once

#include "input/index/kept_lines.hpp"
#include "input/index/parts.hpp"
#include "input/index/stamps.hpp"
#include "input/index/stored_networks.hpp"
#include "input/options.hpp"
#include "input/reading.hpp"

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace cli {

/// An open index file: the input as it was read, in a form that is used where it lies. Its members throw `InputError`,
/// or `tinprov::BadCheckpoint` for damage.
class IndexFile {
public:
    /// Its columns point into the mapped file, which must outlive them.
    struct Contents {
        std::vector<std::string> warnings; ///< Those of the reading.
        Reading reading;
        Directory directory;
        Rows rows;
        KeptLines lines;
        std::optional<StoredNetworks> networks;
    };

    /// Starts a file, for inputs that are yet to be read under these options.
    static void write_head(PartWriter& file, const InputOptions& options, const std::vector<FileStamp>& inputs);

    explicit IndexFile(const std::string& path);

    [[nodiscard]] const PartFile& file() const { return file_; }
    [[nodiscard]] std::span<const FileStamp> inputs() const { return inputs_; }

    /// Makes the options those under which the input was read, and refuses any that say otherwise.
    void impose_on(RunInputs& options) const;

    /// Those tests of --where that the rows have not been through.
    [[nodiscard]] std::vector<std::string> new_filters(const InputOptions& options) const;

    /// The columns that --show named when the index was made.
    [[nodiscard]] const std::vector<std::string>& kept_columns() const { return read_with_.columns.shown; }

    /// For each column of --show: its index among those that the file has.
    [[nodiscard]] std::vector<std::size_t> shown_columns(const InputOptions& options) const;

    /// Whether its networks are those that the rows would make under these options.
    [[nodiscard]] bool has_networks_for(const InputOptions& options) const;

    /// Call it only once, since what is written to the columns stays in the mapped bytes.
    [[nodiscard]] Contents contents() const;

private:
    PartFile file_;
    InputOptions read_with_;
    std::vector<FileStamp> inputs_;
};

} // namespace cli
