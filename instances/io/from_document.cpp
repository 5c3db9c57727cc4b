#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "muster/instances/clock.hpp"
#include "muster/instances/io/closures.hpp"
#include "muster/instances/io/dated_periods.hpp"
#include "muster/instances/io/document.hpp"
#include "muster/instances/io/fields.hpp"
#include "muster/instances/keywords.hpp"
#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster::io {
namespace {

using Kind = JsonValue::Kind;

std::string describe(const JsonValue& value) {
    if (value.kind == Kind::list) return "a list";
    if (value.kind == Kind::object) return "an object";
    return value.kind == Kind::text ? "the text " + in_quotes(value.text) : to_json(value);
}

/// Has one read() for each type of field.
class Reader {
public:
    Reader(Faults& faults, std::optional<Clock> clock, Period horizon, DayOrder order, WrittenDates* dates)
        : faults_(faults), clock_(clock), horizon_(horizon), order_(order), dates_(dates) {}

    void read_fields(const JsonValue& object, const Path& path, const std::vector<Field>& fields) {
        std::set<std::string_view> seen;
        std::set<std::string_view> given;
        for (const JsonValue& member : object.children) {
            const Field* field = find_field(fields, member.key);
            if (field == nullptr) {
                faults_.add_unknown(path / trim(member.key), "field", trim(member.key), names_of(fields));
            } else if (!seen.insert(field->name).second) {
                faults_.add(path / field->name, fmt::format("duplicate key, given again on line {}", member.line));
            } else if (member.kind != Kind::null) {
                given.insert(field->name);
                read_field(member, path / field->name, *field);
            }
        }
        for (const Field& field : fields) {
            if (field.required && !given.contains(field.name)) faults_.add(path / field.name, "is missing");
        }
    }

private:
    void read_field(const JsonValue& value, const Path& path, const Field& field) {
        if (field.dated == Dated::no || value.kind != Kind::text) {
            std::visit([&](auto* target) { read(value, path, *target); }, field.member);
            return;
        }
        try {
            const std::string text = in_full(value.text);
            *std::get<Period*>(field.member) = period_at(clock_, horizon_, text, field.dated, order_);
            if (const auto moment = parse_moment(text, order_))
                note_date(path, {.kind = Kind::text, .text = plain_text(*moment)});
        } catch (const InputError& error) {
            faults_.add(path, error.what());
        }
    }

    [[nodiscard]] std::string in_full(std::string_view dates) const {
        return clock_ ? with_years(dates, *clock_, horizon_) : std::string(dates);
    }

    /// `path` is that of a field of a record in one of the instance's lists.
    void note_date(const Path& path, JsonValue value) {
        if (dates_ == nullptr) return;
        const std::vector<Path::Step>& steps = path.steps();
        value.key = steps.at(2).key;
        dates_->push_back({steps[0].key, static_cast<std::size_t>(steps[1].index), std::move(value)});
    }

    bool expect(const JsonValue& value, const Path& path, Kind kind, std::string_view what) {
        if (value.kind != kind) faults_.add(path, fmt::format("expected {}, found {}", what, describe(value)));
        return value.kind == kind;
    }

    void read(const JsonValue& value, const Path& path, std::string& text) {
        if (expect(value, path, Kind::text, "text in quotes")) text = trim(value.text);
    }

    void read(const JsonValue& value, const Path& path, double& number) {
        if (expect(value, path, Kind::number, "a number")) number = value.number + 0.0;  // Turns -0 into 0.
    }

    void read(const JsonValue& value, const Path& path, bool& flag) {
        if (expect(value, path, Kind::boolean, "true or false")) flag = value.boolean;
    }

    void read(const JsonValue& value, const Path& path, Period& period) {
        if (value.kind == Kind::text) {
            try {
                period = periods_in(clock_, value.text);
            } catch (const InputError& error) {
                faults_.add(path, error.what());
            }
            return;
        }
        if (!expect(value, path, Kind::number, "a whole number of periods")) return;
        if (std::abs(value.number) > limits::periods) {
            faults_.add(path, fmt::format("{} is past the limit of {} periods", value.number, limits::periods));
        } else if (value.number != std::floor(value.number)) {
            faults_.add(path, fmt::format("expected a whole number of periods, found {}", value.number));
        } else {
            period = static_cast<Period>(value.number);
        }
    }

    [[nodiscard]] std::vector<ClosureReader::Closure> closures_in(const JsonValue& entry,
                                                                  const ClosureReader& reader) const {
        if (entry.kind == Kind::text) return reader.read(in_full(entry.text));
        if (entry.kind != Kind::list || entry.children.size() != 2) {
            throw InputError(
                "expected a pair [first, last], as in [[3, 5]], or a text such as \"22:00-06:00\", found " +
                describe(entry));
        }
        const auto end = [&](const JsonValue& value) {
            if (value.kind == Kind::number && value.number < 0)
                throw InputError(fmt::format("must not be negative, found {}", value.number));
            if (value.kind == Kind::number && value.number > limits::periods)
                throw InputError(fmt::format("{} is past the limit of {} periods", value.number, limits::periods));
            if (value.kind == Kind::number) return fmt::format("{}", value.number + 0.0);
            if (value.kind == Kind::text && !trim(value.text).empty()) return in_full(trim(value.text));
            throw InputError("expected a period, a date or a time, found " + describe(value));
        };
        return {reader.read(end(entry.children[0]), end(entry.children[1]))};
    }

    void read(const JsonValue& value, const Path& path, std::vector<PeriodRange>& ranges) {
        if (!expect(value, path, Kind::list, "a list")) return;
        const ClosureReader reader(clock_, horizon_, order_);
        JsonValue written{.kind = Kind::list};
        bool dated = false;
        for (std::size_t at = 0; at < value.children.size(); ++at) {
            try {
                for (const ClosureReader::Closure& closure : closures_in(value.children[at], reader)) {
                    ranges.insert(ranges.end(), closure.periods.begin(), closure.periods.end());
                    closures_ += closure.periods.size();
                    written.children.push_back({.kind = Kind::text, .text = closure.text});
                    dated = dated || closure.dated;
                }
            } catch (const InputError& error) {
                faults_.add(path[at], error.what());
            }
            // A daily closure stands for many, so a short file could fill the memory.
            if (closures_ <= limits::closures) continue;
            faults_.add(path, fmt::format("the arcs' closures are past the limit of {}", limits::closures));
            faults_.throw_if_any();
        }
        if (dated) note_date(path, std::move(written));
    }

    template <Keyword Enum>
    void read(const JsonValue& value, const Path& path, Enum& choice) {
        if (!expect(value, path, Kind::text, "a keyword in quotes")) return;
        const auto words = keywords(choice);
        const auto word = std::find(words.begin(), words.end(), lower_case(trim(value.text)));
        if (word == words.end()) {
            faults_.add_unknown(path, "keyword", value.text, {words.begin(), words.end()});
        } else {
            choice = static_cast<Enum>(word - words.begin());
        }
    }

    template <class Value>
    void read(const JsonValue& value, const Path& path, std::optional<Value>& optional) {
        read(value, path, optional.emplace());
    }

    template <class Element>
    void read(const JsonValue& value, const Path& path, std::vector<Element>& list) {
        if (!expect(value, path, Kind::list, "a list")) return;
        if (value.children.empty() && path.steps().back().key == "carried_by") {
            faults_.add(path, "an empty list could mean any asset or none; leave the field out for any");
        }
        for (const JsonValue& child : value.children) {
            const Path place = path[list.size()];
            read(child, place, list.emplace_back());
        }
    }

    template <class Entry>
    void read(const JsonValue& value, const Path& path, ByName<Entry>& table) {
        if (!expect(value, path, Kind::object, "an object")) return;
        std::set<std::string> seen;
        for (const JsonValue& member : value.children) {
            const std::string name(spells(member.key, notes_key) ? notes_key : trim(member.key));
            if (!seen.insert(name).second) {
                faults_.add(path / name, fmt::format("duplicate key, given again on line {}", member.line));
            } else if (member.kind != Kind::null && name == notes_key) {
                read(member, path / name, table.notes);
            } else if (member.kind != Kind::null) {
                read(member, path / name, table.entries[name]);
            }
        }
    }

    template <Record Type>
    void read(const JsonValue& value, const Path& path, Type& record) {
        if (expect(value, path, Kind::object, "an object")) read_fields(value, path, fields_of(record));
    }

    Faults& faults_;
    std::optional<Clock> clock_;
    Period horizon_;
    DayOrder order_;
    WrittenDates* dates_;
    std::size_t closures_ = 0;
};

/// A file of another kind or version gets one message, not one for each of its fields.
void require_instance_format(const JsonValue& document, Faults& faults) {
    if (document.kind != Kind::object) {
        faults.add(Path(), "expected an instance, which is an object, found " + describe(document));
        faults.throw_if_any();
    }
    for (const JsonValue& member : document.children) {
        if (!spells(member.key, "format") || lower_case(trim(member.text)) == format_version) continue;
        faults.add(Path() / "format", fmt::format("expected \"{}\", found {}", format_version, describe(member)));
        faults.throw_if_any();
    }
}

/// Keys and headers may be in any letter case, and some of them hold the names of assets or groups.
class KeySpeller {
public:
    void add(const std::string& name) { spellings_[lower_case(name)].insert(name); }

    template <class Entry>
    void correct(ByName<Entry>& table) const {
        for (auto entry = table.entries.begin(); entry != table.entries.end();) {
            const auto current = entry++;
            const auto found = spellings_.find(lower_case(current->first));
            if (found == spellings_.end() || found->second.size() > 1) continue;
            if (table.entries.try_emplace(*found->second.begin(), current->second).second) table.entries.erase(current);
        }
    }

private:
    std::map<std::string, std::set<std::string>> spellings_;
};

void correct_case_of_keys(Instance& instance) {
    KeySpeller assets;
    KeySpeller groups;
    for (const AssetRecord& asset : instance.assets) {
        assets.add(asset.id);
        groups.add(group_of(asset));
    }
    for (NodeRecord& node : instance.nodes) {
        groups.correct(node.capacity);
        if (node.parking) groups.correct(*node.parking);
    }
    for (ArcRecord& arc : instance.arcs) {
        groups.correct(arc.capacity);
        assets.correct(arc.per_asset);
    }
}

const JsonValue* child_at(const JsonValue& value, const Path::Step& step) {
    if (step.index >= 0) {
        const auto index = static_cast<std::size_t>(step.index);
        return index < value.children.size() ? &value.children[index] : nullptr;
    }
    if (const JsonValue* exact = value.find(step.key)) return exact;
    for (const JsonValue& member : value.children) {
        if (spells(member.key, step.key)) return &member;
    }
    return nullptr;
}

/// Adds the order of each date in a list of records that can be read in only one.
template <Record Type>
void gather_orders(const JsonValue* list, std::set<DayOrder>& orders) {
    if (list == nullptr) return;
    Type record;
    const std::vector<Field> fields = fields_of(record);
    for (const JsonValue& object : list->children) {
        for (const JsonValue& member : object.children) {
            const Field* field = member.kind == Kind::text ? find_field(fields, member.key) : nullptr;
            if (field != nullptr && field->dated != Dated::no) orders.insert(day_order_of(member.text));
        }
    }
}

/// The same for the dates in the arcs' closures, which may stand anywhere in a text.
void gather_closure_orders(const JsonValue* arcs, std::set<DayOrder>& orders) {
    if (arcs == nullptr) return;
    const auto gather = [&](std::string_view text) {
        for (std::size_t at = 0; at < text.size();) {
            const std::size_t end = std::min(text.find_first_not_of("0123456789/", at), text.size());
            if (end > at) orders.insert(day_order_of(text.substr(at, end - at)));
            at = end + 1;
        }
    };
    for (const JsonValue& arc : arcs->children) {
        const JsonValue* closures = child_at(arc, {"closed_during"});
        if (closures == nullptr) continue;
        for (const JsonValue& closure : closures->children) {
            gather(closure.text);
            for (const JsonValue& end : closure.children) gather(end.text);
        }
    }
}

/// `27/03/2026` shows that `02/04/2026` is in April, unless another date shows the opposite.
DayOrder settled_order(const JsonValue& document, std::string_view start) {
    std::set<DayOrder> orders{day_order_of(start)};
    gather_orders<AssetRecord>(child_at(document, {"assets"}), orders);
    gather_orders<ComponentRecord>(child_at(document, {"components"}), orders);
    gather_closure_orders(child_at(document, {"arcs"}), orders);
    orders.erase(DayOrder::unknown);
    return orders.size() == 1 ? *orders.begin() : DayOrder::unknown;
}

/// The horizon, for reading dates. Its faults are reported with those of the other fields.
Period rough_horizon(const JsonValue& value, const std::optional<Clock>& clock) {
    const std::optional<std::int64_t> seconds = value.kind == Kind::text ? parse_elapsed(value.text) : std::nullopt;
    const std::int64_t periods = seconds && clock ? *seconds / clock->period_seconds : 0;
    return static_cast<Period>(
        std::fmin(std::fmax(std::fmax(value.number, static_cast<double>(periods)), 1), limits::periods));
}

}  // namespace

Instance from_document(const JsonValue& document, Faults& faults, WrittenDates* dates) {
    require_instance_format(document, faults);
    Instance instance;
    std::string format;
    std::string schema;  // Editors look for it, and it is no part of the instance.
    std::vector<Field> fields = fields_of(instance);
    fields.push_back({"format", &format, true});
    fields.push_back({"$schema", &schema});
    // Dates are read by the clock, wherever in the document that is.
    const auto top = [&](const char* key) {
        const JsonValue* value = child_at(document, {key});
        return value != nullptr ? *value : JsonValue();
    };
    std::string start(trim(top("start").text));
    const DayOrder order = settled_order(document, start);
    if (const std::string cause = ambiguity_of(start); !cause.empty()) {
        // The instance keeps its start as text, which must be readable without the other dates.
        const std::optional<Moment> moment = parse_moment(start, order);
        if (!moment) faults.add(Path() / "start", cause);
        if (!moment) faults.throw_if_any();
        start = moment_text(moment.value_or(Moment()).seconds());
    }
    const std::optional<Clock> clock = make_clock(start, top("period_length").text);
    Reader(faults, clock, rough_horizon(top("horizon"), clock), order, dates).read_fields(document, Path(), fields);
    instance.start = start;
    correct_case_of_keys(instance);
    return instance;
}

int line_of(const JsonValue& document, const Path& path) {
    const JsonValue* value = &document;
    for (const Path::Step& step : path.steps()) {
        const JsonValue* child = child_at(*value, step);
        if (child == nullptr) break;
        value = child;
    }
    return value->line;
}

}  // namespace muster::io
