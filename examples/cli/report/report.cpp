#include "report/report.hpp"

#include "base/text.hpp"
#include "input/bytes/file.hpp"
#include "report/json.hpp"
#include "report/page_text.hpp"
#include "report/sections.hpp"

#include <tinprov/version.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>

namespace cli {
namespace {

constexpr std::size_t most_assets = 4;

/// The input, and every other file that the command has read.
Cell checksums_of(const Request& request, const Dataset& data, Notes& notes) {
    std::vector<std::pair<std::string, std::string>> files;
    for (const Reading::OfFile& file : data.reading().files) files.emplace_back(file.name, file.sha256);
    for (const std::string& path : request.side_files)
        if (std::error_code ignored; std::filesystem::is_regular_file(stored_path(path), ignored))
            files.emplace_back(printable(stored_path(path)), File(path, notes, {.sums = true}).sha256());
    return json_array(files, [](const auto& file) {
        return json_object({{"name", Cell::text(file.first)}, {"sha256", Cell::text(file.second)}});
    });
}

/// No "<" is left, so no name can end the script element or open a comment in it.
std::string safe_in_script(std::string_view json) {
    std::string text;
    for (const char c : json) c == '<' ? text += "\\u003c" : text += c;
    return text;
}

} // namespace

Report::Report(const Context& context) : context_(context) {
    std::vector<std::string_view> lacks;
    if (page_text.empty()) lacks.emplace_back("D3 (node-d3)");
    if (!Checksum::is_available()) lacks.emplace_back("OpenSSL (libssl-dev)");
    if (!lacks.empty())
        throw UsageError(
            fmt::format("this build cannot make reports; install {} and build again", fmt::join(lacks, " and ")));
}

void Report::add(Network& network) {
    const Request& request = *context_.request;
    const bool looks_forward = request.vertices.empty();
    std::optional<Origin> subject =
        looks_forward ? context_.roster->origin(request.origins.front(), network) : std::nullopt;
    for (const VertexId v : context_.roster->asked(network)) subject = Origin::vertex(v);
    if (!subject) return;
    if (parts_.size() == most_assets) {
        context_.notes->warn(fmt::format(
            "a report has room for {} assets, and leaves out the others; choose with --where", most_assets));
        return;
    }

    Study study{context_, &network, {network, request, context_.roster->groups()}, looks_forward, *subject};
    const Cell parties = parties_section(study);
    if (study.main_parties.empty() && looks_forward && network.asset() && subject->kind != Origin::Kind::vertex) return;
    const std::optional<std::string_view> asset = network.asset();
    parts_.push_back(json_object({{"asset", asset ? Cell::text(std::string(*asset)) : Cell::null()},
                                  {"subject", json_party(study, *subject)},
                                  {"parties", parties},
                                  {"timeline", timeline_section(study)},
                                  {"routes", routes_section(study)},
                                  {"alerts", alerts_section(study)},
                                  {"remarks", json_array(study.remarks, Cell::text)}}));
    for (const std::string& remark : study.remarks) context_.notes->note(remark);
}

std::string Report::page(const Dataset& data) const {
    const Request& request = *context_.request;
    if (parts_.empty())
        throw InputError("there is nothing to report: no interaction with a quantity above zero concerns it");
    std::string command = "tinprov";
    for (const std::string& word : request.words) command += ' ' + shell_word(word);
    const Cell all =
        json_object({{"forward", Cell::truth(request.vertices.empty())},
                     {"policy", Cell::text(std::string(name_of(request.rules.chosen_policy())))},
                     {"dated", Cell::truth(data.time_form() != TimeForm::number)},
                     {"at", request.at ? Cell::text(time_text(request.at->instant, request.at->form)) : Cell::null()},
                     {"parts", json_array(parts_, std::identity{})},
                     {"command", Cell::text(command)},
                     {"version", Cell::text(std::string(tinprov::version))},
                     {"files", checksums_of(request, data, *context_.notes)},
                     {"warnings", json_array(context_.notes->warnings(), Cell::text)}});
    constexpr std::string_view gap = "DATA GOES HERE";
    return std::string(page_text).replace(page_text.find(gap), gap.size(), safe_in_script(all.json()));
}

} // namespace cli
