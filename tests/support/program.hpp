// Runs the built program as a user would, in a folder of its own.
#pragma once

#include "support/catch.hpp"
#include "support/paths.hpp"

#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <string_view>

namespace test {

#if defined(TINPROV_HAS_D3) && defined(TINPROV_HAS_OPENSSL)
inline constexpr bool makes_reports = true;
#else
inline constexpr bool makes_reports = false;
#endif

struct Outcome {
    int status;
    std::string out;
    std::string err;
};

class Folder {
public:
    Folder() {
        std::string name = std::filesystem::temp_directory_path() / "tinprov-XXXXXX";
        REQUIRE(mkdtemp(name.data()) != nullptr);
        path_ = name;
        std::filesystem::copy(source_folder() / "examples/payments.csv", path_);
    }
    Folder(const Folder&) = delete;
    Folder(Folder&&) = delete;
    Folder& operator=(const Folder&) = delete;
    Folder& operator=(Folder&&) = delete;
    ~Folder() {
        std::error_code ignored;
        std::filesystem::remove_all(path_, ignored);
    }

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

    void write(const std::string& name, std::string_view text) const {
        std::filesystem::create_directories((path_ / name).parent_path());
        std::ofstream(path_ / name, std::ios::binary) << text;
    }

    /// `arguments` go through the shell.
    [[nodiscard]] Outcome run(const std::string& arguments) const { return shell("tinprov " + arguments); }

    /// Where `tinprov` is the built program.
    [[nodiscard]] Outcome shell(const std::string& script) const {
        const std::string bin = program_folder();
        const std::string command =
            "cd '" + path_.string() + "' && PATH='" + bin + "':$PATH && (" + script + ") >out 2>err";
        const int status = std::system(command.c_str()); // NOLINT(concurrency-mt-unsafe): there is one thread.
        return {WEXITSTATUS(status), read("out"), read("err")};
    }

    /// The records as CSV, without the header.
    [[nodiscard]] std::string records(const std::string& arguments) const {
        const Outcome outcome = run(arguments + " --format csv");
        INFO(outcome.err);
        REQUIRE(outcome.status == 0);
        return outcome.out.substr(outcome.out.find('\n') + 1);
    }

    /// The message of a run that ends with `status` and no answer.
    [[nodiscard]] std::string error(int status, const std::string& arguments) const {
        const Outcome outcome = run(arguments + " --format csv");
        INFO(arguments << '\n' << outcome.err);
        CHECK(outcome.status == status);
        CHECK(outcome.out.empty());
        return outcome.err;
    }

    [[nodiscard]] std::string read(const char* name) const {
        const std::ifstream in(path_ / name, std::ios::binary);
        std::ostringstream text;
        text << in.rdbuf();
        return text.str();
    }

private:
    std::filesystem::path path_;
};

/// A matcher for a part of a message.
inline auto says(const std::string& part) {
#ifdef CATCH_VERSION_MACROS_HPP_INCLUDED
    return Catch::Matchers::ContainsSubstring(part);
#else
    return Catch::Matchers::Contains(part);
#endif
}

/// What a message advises, from the start of `option` to the next comma and space or the end of its line.
inline std::string advice_in(const std::string& message, const std::string& option) {
    const std::size_t start = message.rfind(option);
    REQUIRE(start != std::string::npos);
    return message.substr(start, std::min(message.find(", ", start), message.find('\n', start)) - start);
}

inline std::string with_header(std::string_view rows) {
    return std::string("source,destination,time,quantity\n").append(rows);
}

/// The records of the verb origins, for a file with this text.
inline std::string origins_of(std::string_view text, const std::string& options = "") {
    const Folder folder;
    folder.write("in.csv", text);
    return folder.records("origins in.csv " + options);
}

/// What it says beside them.
inline std::string notes_on(std::string_view text, const std::string& options = "") {
    const Folder folder;
    folder.write("in.csv", text);
    const Outcome outcome = folder.run("origins in.csv " + options);
    CHECK(outcome.status == 0);
    return outcome.err;
}

/// Its message, where it refuses the file.
inline std::string error_in(std::string_view text, const std::string& options = "") {
    const Folder folder;
    folder.write("in.csv", text);
    return folder.error(1, "origins in.csv " + options);
}

} // namespace test
