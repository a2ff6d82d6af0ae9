#pragma once

#include "base/notes.hpp"
#include "input/bytes/checksum.hpp"
#include "input/bytes/source.hpp"

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

struct Handling {
    /// With this, a file is live: what a pipe has is passed on at once, and this is called whenever it has nothing,
    /// and a few times a second until it has.
    std::function<void()> on_wait = {};
    bool sums = false;
    std::size_t threads = 1; ///< With a second, a large file is read and summed ahead.

    /// How much memory is left for a format that must hold its file. Unlimited without it.
    std::function<std::size_t()> spare_bytes = {};
};

/// The file on disk that a path leads to: `data.zip` for `data.zip/june.csv`.
[[nodiscard]] std::string stored_path(const std::string& path);

/// An input file or a member of an archive, and what has been found out about it. It outlives whatever reads it.
class File {
public:
    /// `path` is "-" for standard input. It may go on past the file, to name a part of that.
    File(const std::string& path, Notes& notes, Handling handling = {});

    /// A member of `archive`, whose bytes `read` gives as a `Source` does.
    File(const File& archive, std::string_view name, std::string part,
         std::function<std::size_t(std::span<char>)> read);

    [[nodiscard]] const std::function<void()>& on_wait() const { return handling_.on_wait; }
    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] Notes& notes() const { return *notes_; }

    /// What messages call it.
    [[nodiscard]] const std::string& name() const { return name_; }

    /// The member, sheet or array that the user has chosen in it, or nothing.
    [[nodiscard]] const std::string& part() const { return part_; }

    /// Whether `path` has its bytes, and can be read more than once.
    [[nodiscard]] bool is_on_disk() const;

    /// Its bytes, as they are stored. Reading them shows progress.
    [[nodiscard]] Buffer open();

    /// The source of `open` gives it each piece, and an empty one at the end.
    void note_bytes(std::string_view bytes);

    /// Whether the bytes so far end as a line of plain text does not.
    [[nodiscard]] bool ends_in_mid_line() const { return ends_in_mid_line_; }

    /// If it `sums`, and once. It reads the file now if that has not been read to its end.
    [[nodiscard]] std::string sha256();

    /// All the bytes that are left, for a format that cannot be read in order. This and `hold` throw `OutOfRoom`.
    [[nodiscard]] std::string gather(Buffer bytes);

    /// Counts memory that its reader keeps.
    void hold(std::size_t bytes);
    [[nodiscard]] std::size_t held_bytes() const { return held_bytes_; }

    /// Phrases for `inspect`, such as "gzip" or "header on line 3".
    [[nodiscard]] const std::vector<std::string>& traits() const { return traits_; }
    void add_trait(std::string trait) { traits_.push_back(std::move(trait)); }

    /// Adds a trait that the user did not state and may not expect, and says so.
    void add_guess(std::string trait, std::string_view option);

    /// Adds the trait of a compression or an archive.
    void add_packing(std::string trait);
    [[nodiscard]] bool is_packed() const { return is_packed_; }

    /// For a format in which a place is the number of a row, and not of a line.
    void count_rows() { has_lines_ = false; }
    [[nodiscard]] bool has_lines() const { return has_lines_; }

    /// "line 7" or "row 7".
    [[nodiscard]] std::string place(std::size_t line) const;

    /// These throw `InputError`.
    [[noreturn]] void fail(std::string_view predicate) const;
    [[noreturn]] void fail_at(std::size_t line, std::string_view problem) const;

    /// Names its `tables`, since none or several are the one meant, and says how to choose.
    [[noreturn]] void ask_for_part(const std::vector<std::string>& tables, std::string_view more_advice = {}) const;

private:
    std::string path_;
    std::string part_;
    std::string name_;
    Notes* notes_;
    Handling handling_;
    std::function<std::size_t(std::span<char>)> read_member_;
    std::optional<Checksum> checksum_;
    bool is_summed_ = false;
    bool ends_in_mid_line_ = false;
    bool is_packed_ = false;
    bool has_lines_ = true;
    std::size_t held_bytes_ = 0;
    std::vector<std::string> traits_;
};

} // namespace cli
