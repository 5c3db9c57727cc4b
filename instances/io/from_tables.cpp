#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "muster/instances/clock.hpp"
#include "muster/instances/io/document.hpp"
#include "muster/instances/io/table_reader.hpp"
#include "muster/instances/io/tables.hpp"
#include "muster/instances/io/validate.hpp"
#include "muster/instances/limits.hpp"

namespace muster::io {
namespace {

using Kind = JsonValue::Kind;

class FolderReader {
public:
    FolderReader(const Tables& tables, std::string folder, const Decoding& decoding)
        : tables_(tables),
          folder_(std::move(folder)),
          decoding_(decoding),
          faults_([this](const Path& path) { return locate(path); }) {}

    Instance read(WrittenDates* dates) {
        bool sound = true;
        for (const std::string_view table : table_names) sound = open(table) && sound;
        if (!sound) faults_.throw_if_any();
        gather_ids();
        for (const std::string_view table : table_names) {
            if (const auto reader = readers_.find(table); reader != readers_.end()) reader->second.review();
        }
        read_top_level();
        for (const std::string_view list : {"nodes", "arcs", "assets", "components", "precedence"}) read_list(list);
        read_items();
        name_arcs();
        warn_of_assumed_units();
        Instance instance = from_document(document_, faults_, dates);
        validate(instance, {}, faults_);
        return instance;
    }

private:
    bool open(std::string_view table) {
        const bool optional = table == optional_table;
        const auto file = tables_.find(table);
        if (file == tables_.end()) {
            const std::string_view hint =
                table == "instance"     ? ", with the columns format and horizon and one row, such as muster/1,100"
                : table == "components" ? ", with a row for each convoy"
                                        : "";
            const bool workbook = !tables_.empty() && tables_.begin()->second.sheet;
            if (!optional) {
                faults_.add(Place{folder_}, workbook ? fmt::format("the workbook needs a sheet named {}{}", table, hint)
                                                     : fmt::format("the folder needs {}.csv{}", table, hint));
            }
            return optional;
        }
        const auto& [name, bytes, sheet] = file->second;
        const std::string text = decode_text(bytes, name, decoding_);
        if (optional && (sheet ? sheet->rows.empty() && sheet->fault.empty() : trim(text).empty())) return true;
        TableReader& reader = readers_.try_emplace(table, table, name, context_).first->second;
        return sheet ? reader.open(*sheet) : reader.open(text);
    }

    void gather_ids() {
        const auto gather = [&](std::string_view table, std::string_view column, std::set<std::string>& ids) {
            const TableReader& reader = readers_.at(table);
            for (const Row& row : reader.rows()) ids.insert(lower_case(reader.text_in(row, column)));
        };
        gather("nodes", "id", context_.nodes);
        gather("components", "id", context_.components);
        gather("assets", "id", context_.groups);
        gather("assets", "group", context_.groups);
    }

    /// An arc without an id is named for its ends, and is numbered if that name is taken.
    void name_arcs() {
        std::vector<JsonValue>& arcs = member(document_, "arcs", Kind::list).children;
        const auto text = [](const JsonValue& arc, const char* key) {
            return arc.find(key) != nullptr ? arc.find(key)->text : "";
        };
        std::set<std::string> taken;
        for (const JsonValue& arc : arcs) taken.insert(text(arc, "id"));
        std::map<std::string, int> uses;
        for (JsonValue& arc : arcs) {
            if (arc.find("id") != nullptr) continue;
            std::string ends = text(arc, "from") + '-' + text(arc, "to");
            if (ends.size() > limits::name_bytes / 2) ends = "arc";
            std::string id = ends;
            while (!taken.insert(id).second) id = fmt::format("{}-{}", ends, 1 + ++uses[ends]);
            member(arc, "id", Kind::text).text = id;
        }
    }

    /// Tonnes and hours are what people assume. Another unit may be one that only its own column is in.
    void warn_of_assumed_units() const {
        const Place place{file_of("instance")};
        if (const std::string unit = context_.units.of("weight");
            !unit.empty() && unit != "t" && document_.find("pax_weight") == nullptr)
            warn(decoding_, place,
                 "weights are in " + in_quotes(unit) + ", and a person weighs 0.1 unless pax_weight is given");
        if (const std::string unit = context_.units.of("time");
            !unit.empty() && unit != "1 h" && document_.find("period_length") == nullptr)
            warn(decoding_, place, "a header gives time in " + in_quotes(unit) + ", so that is taken to be one period");
    }

    void read_top_level() {
        TableReader& reader = readers_.at("instance");
        if (reader.rows().size() != 1) {
            faults_.add(Place{file_of("instance")},
                        fmt::format("expected one row under the header, found {}", reader.rows().size()));
            faults_.throw_if_any();
        }
        document_ = reader.record(reader.rows()[0], Path());
        const auto top = [&](const char* key) {
            return document_.find(key) != nullptr ? *document_.find(key) : JsonValue();
        };
        // The cells need only the start's time of day and its year, so either order of day and month will do.
        const std::optional<Moment> start = parse_moment(top("start").text, DayOrder::day_first);
        const std::optional<std::int64_t> length = parse_duration(top("period_length").text);
        if (start && length) context_.clock = Clock{start->seconds(), *length};
        context_.horizon = top("horizon").kind == Kind::number ? top("horizon").number : limits::periods;
    }

    void read_list(std::string_view table) {
        const auto reader = readers_.find(table);
        if (reader == readers_.end()) return;
        JsonValue& list = member(document_, table, Kind::list);
        list.line = 0;
        for (const Row& row : reader->second.rows()) {
            list.children.push_back(reader->second.record(row, (Path() / table)[list.children.size()]));
        }
    }

    void read_items() {
        std::vector<JsonValue>& components = member(document_, "components", Kind::list).children;
        std::map<std::string, std::size_t> positions;
        for (std::size_t at = 0; at < components.size(); ++at) {
            member(components[at], "items", Kind::list);
            if (const JsonValue* id = components[at].find("id")) positions.emplace(id->text, at);
        }
        TableReader& reader = readers_.at("items");
        for (const Row& row : reader.rows()) {
            const std::string owner = reader.text_in(row, owner_column);
            if (const auto found = positions.find(owner); found != positions.end()) {
                std::vector<JsonValue>& items = member(components[found->second], "items", Kind::list).children;
                items.push_back(reader.record(row, ((Path() / "components")[found->second] / "items")[items.size()]));
                continue;
            }
            std::vector<std::string_view> known;
            known.reserve(positions.size());
            for (const auto& entry : positions) known.push_back(entry.first);
            faults_.add(
                Place{file_of("items"), row.line, std::string(owner_column)},
                owner.empty() ? "is missing" : "unknown component " + in_quotes(owner) + suggestion(owner, known));
        }
    }

    [[nodiscard]] std::string file_of(std::string_view table) const { return tables_.find(table)->second.name; }

    [[nodiscard]] Place locate(const Path& path) const {
        const std::vector<Path::Step>& steps = path.steps();
        const int line = line_of(document_, path);
        if (steps.size() > 3 && steps[2].key == "items") return {file_of("items"), line, path.text(4)};
        if (!steps.empty() && tables_.contains(steps[0].key)) return {file_of(steps[0].key), line, path.text(2)};
        return {file_of("instance"), line, path.text()};
    }

    const Tables& tables_;
    std::string folder_;
    const Decoding& decoding_;
    Faults faults_;
    TableContext context_{decoding_, faults_};
    std::map<std::string_view, TableReader> readers_;
    JsonValue document_;
};

}  // namespace

Instance from_tables(const Tables& tables, const std::string& folder, const Decoding& decoding, WrittenDates* dates) {
    return FolderReader(tables, folder, decoding).read(dates);
}

}  // namespace muster::io
