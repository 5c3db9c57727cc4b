#include "muster/instances/instance_file.hpp"

#include <algorithm>

#include "muster/instances/io/document.hpp"
#include "muster/instances/io/tables.hpp"
#include "muster/instances/io/validate.hpp"
#include "muster/instances/io/workbook.hpp"
#include "muster/instances/limits.hpp"
#include "muster/support/error.hpp"
#include "muster/support/files.hpp"

namespace muster {
namespace {

/// One line for a record, but for a component's items, which get one each.
std::string record_lines(JsonValue record) {
    const auto items = std::find_if(record.children.begin(), record.children.end(),
                                    [](const JsonValue& member) { return member.key == "items"; });
    if (items == record.children.end()) return to_json(record);
    std::string lines;
    for (const JsonValue& item : items->children) lines += (lines.empty() ? "\n      " : ",\n      ") + to_json(item);
    record.children.erase(items);
    std::string head = to_json(record);
    head.pop_back();
    return head + ", \"items\": [" + lines + "\n    ]}";
}

std::string member_lines(const JsonValue& member) {
    if (member.children.empty()) return to_json(member);
    std::string lines;
    for (const JsonValue& record : member.children) {
        lines += (lines.empty() ? "\n    " : ",\n    ") + record_lines(record);
    }
    return "[" + lines + "\n  ]";
}

bool has_extension(const std::filesystem::path& path, std::string_view extension) {
    return lower_case(path.extension().string()) == extension;
}

Instance parsed(std::string_view bytes, const std::string& name, const Decoding& decoding, io::WrittenDates* dates) {
    const JsonValue document = parse_json(decode_text(bytes, name, decoding), name);
    io::Faults faults([&](const io::Path& path) { return io::Place{name, io::line_of(document, path), path.text()}; });
    Instance instance = io::from_document(document, faults, dates);
    io::validate(instance, {}, faults);
    return instance;
}

}  // namespace

Instance io::read_instance(const std::filesystem::path& path, const Decoding& decoding, WrittenDates* dates) {
    if (std::error_code ignored; std::filesystem::is_directory(path, ignored)) {
        return from_tables(read_tables(path), path.string(), decoding, dates);
    }
    if (has_extension(path, ".csv")) {
        throw InputError(path.string() + ": one table is not an instance; name the folder that holds all the tables");
    }
    if (has_extension(has_extension(path, ".gz") ? path.stem() : path, ".lp")) {
        throw InputError(path.string() +
                         ": this is CPLEX's LP format, which Muster does not read; write the model as MPS");
    }
    const std::string bytes = read_file(path, limits::file_bytes);
    if (has_extension(path, ".xlsx") || has_extension(path, ".xlsm")) {
        return from_tables(read_workbook(bytes, path.string(), decoding), path.string(), decoding, dates);
    }
    return parsed(bytes, path.string(), decoding, dates);
}

std::string io::to_json(const Instance& instance, const WrittenDates& dates) {
    const JsonValue document = to_document(instance, dates);
    std::string lines;
    for (const JsonValue& member : document.children) {
        lines += (lines.empty() ? "\n  \"" : ",\n  \"") + member.key + "\": " + member_lines(member);
    }
    return "{" + lines + "\n}\n";
}

void io::write_instance(const std::filesystem::path& path, const Instance& instance, const WrittenDates& dates) {
    if (has_extension(path, ".json")) {
        write_file(path, to_json(instance, dates));
    } else if (has_extension(path, ".xlsx")) {
        write_file(path, to_workbook(instance, dates));
    } else {
        write_tables(path, to_tables(instance, dates));
    }
}

Instance read_instance(const std::filesystem::path& path, const Decoding& decoding) {
    return io::read_instance(path, decoding, nullptr);
}

Instance parse_instance(std::string_view bytes, const std::string& name, const Decoding& decoding) {
    return parsed(bytes, name, decoding, nullptr);
}

std::string to_json(const Instance& instance) { return io::to_json(instance, {}); }

void write_instance(const std::filesystem::path& path, const Instance& instance) {
    io::write_instance(path, instance, {});
}

}  // namespace muster
