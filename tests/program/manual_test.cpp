// The README and docs/ say nothing that is not run. A block of `sh` must succeed, one of `console` must print what it
// shows, and one of `cpp` must stand in an example, which the build runs.
#include "support/program.hpp"

#include <locale>
#include <ranges>
#include <set>
#include <vector>

using namespace test;

namespace {

std::vector<std::string> lines_in(const std::filesystem::path& path) {
    std::ifstream file(path);
    std::vector<std::string> lines;
    for (std::string line; std::getline(file, line);) lines.push_back(line);
    return lines;
}

std::vector<std::filesystem::path> pages() {
    std::vector all{source_folder() / "README.md"};
    for (const auto& entry : std::filesystem::recursive_directory_iterator(source_folder() / "docs"))
        if (entry.path().extension() == ".md") all.push_back(entry.path());
    return all;
}

struct Block {
    std::string language;
    std::string text;
};

std::vector<Block> blocks_in(const std::filesystem::path& page) {
    std::vector<Block> blocks;
    for (bool is_inside = false; const std::string& line : lines_in(page)) {
        if (line.starts_with("```")) {
            is_inside = !is_inside;
            if (is_inside) blocks.push_back({line.substr(3), ""});
        } else if (is_inside) {
            blocks.back().text += line + '\n';
        }
    }
    return blocks;
}

/// The names that GitHub gives to a page's headings.
std::set<std::string> anchors_in(const std::filesystem::path& page) {
    std::set<std::string> anchors;
    for (const std::string& line : lines_in(page)) {
        if (!line.starts_with('#')) continue;
        std::string anchor;
        for (const char c : line.substr(line.find(' ') + 1)) {
            if (c == ' ' || c == '-') anchor += '-';
            if (std::isalnum(c, std::locale::classic())) anchor += std::tolower(c, std::locale::classic());
        }
        anchors.insert(anchor);
    }
    return anchors;
}

std::string without_spaces(std::string text) {
    std::erase_if(text, [](char c) { return c == ' ' || c == '\n'; });
    return text;
}

/// Runs each line that starts with a prompt, and puts what it prints below it.
std::string replayed(const Folder& folder, const std::string& transcript) {
    std::istringstream lines(transcript);
    std::string again;
    for (std::string line; std::getline(lines, line);)
        if (line.starts_with("$ ")) again += line + '\n' + folder.shell("exec 2>&1; " + line.substr(2)).out;
    return again;
}

} // namespace

TEST_CASE("The commands in the manual work, and print what it shows") {
    std::size_t count = 0;
    for (const std::filesystem::path& page : pages()) {
        const Folder folder;
        std::filesystem::create_directory_symlink(source_folder() / "examples", folder.path() / "examples");
        for (const auto& [language, text] : blocks_in(page)) {
            INFO(page << '\n' << text);
            if (!makes_reports && text.find("tinprov report") != std::string::npos) continue;
            if (language == "sh") CHECK(folder.shell("set -e\n" + text).status == 0);
            if (language == "console") CHECK(replayed(folder, text) == text);
            ++count;
        }
    }
    CHECK(count > 10);
}

TEST_CASE("Each snippet of C++ in the manual stands in an example") {
    std::string examples;
    for (const char* folder : {"examples", "examples/evidence"})
        for (const auto& entry : std::filesystem::directory_iterator(source_folder() / folder))
            if (entry.path().extension() == ".cpp")
                for (const std::string& line : lines_in(entry.path())) examples += without_spaces(line);
    for (const std::filesystem::path& page : pages()) {
        for (const auto& [language, text] : blocks_in(page)) {
            INFO(page << '\n' << text);
            if (language == "cpp") CHECK(examples.find(without_spaces(text)) != std::string::npos);
        }
    }
}

TEST_CASE_METHOD(Folder, "Each verb's example in the help works") {
    std::istringstream help(run("--help").out);
    std::size_t count = 0;
    for (std::string line; std::getline(help, line);) {
        if (!line.starts_with("  tinprov ")) continue;
        ++count;
        if (!makes_reports && line.starts_with("  tinprov report")) continue;
        CHECK(shell(line).status == 0);
    }
    CHECK(count == 14);
    CHECK(run("balances --help").out.ends_with("\n\nExample:\n  tinprov balances payments.csv --top 10\n"));
}

TEST_CASE_METHOD(Folder, "A verb's help has the common options, and --help-all has the rest") {
    const std::string help = run("origins --help").out;
    CHECK_THAT(help, says("--vertex") && says("--policy") && says("--source") && says("--help-all"));
    CHECK_THAT(help, !says("--budget") && !says("--encoding") && !says("Long runs"));
    CHECK_THAT(run("origins --help-all").out, says("--vertex") && says("--budget") && says("--encoding"));
    CHECK_THAT(run("--help").out, says("\"born\"") && says("\"origin\"") && says("\"lot\""));
}

TEST_CASE("Each link in the manual leads to a file, and to a heading in it") {
    for (const std::filesystem::path& page : pages()) {
        for (const std::string& line : lines_in(page)) {
            for (std::size_t at = line.find("]("); at != std::string::npos; at = line.find("](", at + 1)) {
                const std::string link = line.substr(at + 2, line.find(')', at) - at - 2);
                if (link.starts_with("http") || link.find(' ') != std::string::npos) continue; // Or a lambda.
                CAPTURE(page, link);
                const std::size_t hash = link.find('#');
                const std::filesystem::path target = hash == 0 ? page : page.parent_path() / link.substr(0, hash);
                CHECK(std::filesystem::exists(target));
                if (hash != std::string::npos) CHECK(anchors_in(target).contains(link.substr(hash + 1)));
            }
        }
    }
}

TEST_CASE_METHOD(Folder, "The manual and the man page have every option, and bash completes them") {
    std::string manual;
    for (const std::filesystem::path& page : pages())
        for (const std::string& line : lines_in(page)) manual += line + '\n';
    std::istringstream options(
        shell(R"(tinprov --man | sed 's/\\f.//g; s/\\//g' | grep -o -e '--[a-z-]*' | sort -u)").out);
    std::size_t count = 0;
    for (std::string option; options >> option; ++count) {
        CAPTURE(option);
        CHECK(manual.find(option) != std::string::npos);
    }
    CHECK(count > 50);

    const auto completed = [&](const std::string& words) {
        write("try", run("--completion bash").out + "COMP_WORDS=(" + words +
                         "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _tinprov; echo \"${COMPREPLY[@]}\"");
        return shell("bash try").out;
    };
    CHECK(completed("tinprov de") == "destinations\n");
    CHECK(completed("tinprov paths --vi") == "--via\n");
    CHECK(completed("tinprov origins --policy l") == "lifo lrb libr\n");
}
