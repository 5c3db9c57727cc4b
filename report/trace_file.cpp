#include "muster/report/trace_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "muster/plan/json_field.hpp"
#include "muster/support/error.hpp"
#include "muster/support/files.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

/// About five million tree nodes.
constexpr std::size_t max_trace_bytes = std::size_t{1} << 30U;

JsonValue parse_line(std::string_view text, const std::string& source, int line) {
    try {
        if (is_utf8(text)) {
            JsonValue event = parse_json(text, source);
            event.line = line;
            for (JsonValue& member : event.children) member.line = line;
            return event;
        }
    } catch (const InputError&) {
        // The parser would name line 1, as it sees one line at a time.
    }
    throw InputError(fmt::format("{}:{}: not a line of JSON; a report needs the trace as JSON lines", source, line));
}

class TraceReader {
public:
    void add(const JsonField& event) {
        const std::string& kind = event["event"].text();
        if (kind == "node") add_node(event);
        if (kind != "incumbent" && kind != "bound") return;
        TraceDigest::Bounds bounds{event["ticks"].whole_number(), event["objective"].optional_number(),
                                   event["bound"].optional_number()};
        if (kind == "incumbent" && !digest.bounds.empty()) bounds.bound = digest.bounds.back().bound;
        digest.bounds.push_back(bounds);
    }

    TraceDigest digest;

private:
    void add_node(const JsonField& event) {
        ++digest.fates[event["fate"].text()];
        if (digest.tree.size() >= TraceDigest::most_tree_nodes) return;
        std::optional<std::size_t> parent;
        if (const std::int64_t id = event["parent"].optional_count(); id != 0) {
            if (!positions_.contains(id)) event["parent"].fail("names no earlier tree node");
            parent = positions_[id];
        }
        positions_[event["id"].whole_number()] = digest.tree.size();
        digest.tree.push_back({parent, event["relaxation"].optional_text(), event["decision"].optional_text(),
                               event["fate"].text(), event["bound"].optional_number()});
    }

    std::map<std::int64_t, std::size_t> positions_;
};

}  // namespace

TraceDigest parse_trace(std::string_view text, const std::string& source) {
    TraceReader reader;
    bool started = false;
    for (int line = 1; !text.empty(); ++line) {
        const std::string_view content = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(content.size() + 1, text.size()));
        if (content.find_first_not_of(" \t\r") == std::string_view::npos) continue;
        const JsonValue value = parse_line(content, source, line);
        const JsonField event(value, source);
        if (!started) static_cast<void>(event["format"].choice({"muster-trace/1"}));
        started = true;
        reader.add(event);
    }
    if (!started) throw InputError(source + ": the trace is empty");
    return std::move(reader.digest);
}

TraceDigest read_trace(const std::filesystem::path& path) {
    return parse_trace(read_file(path, max_trace_bytes), path.string());
}

}  // namespace muster
