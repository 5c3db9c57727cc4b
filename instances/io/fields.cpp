#include "muster/instances/io/fields.hpp"

#include "muster/support/text.hpp"

namespace muster::io {
namespace {

constexpr bool required = true;
constexpr bool optional = false;

constexpr Range horizon{1, limits::periods};
constexpr Range time{0, limits::periods};
constexpr Range lag{-limits::periods, limits::periods};
constexpr Range amount{0, limits::quantity};
constexpr Range positive{limits::least_magnitude, limits::magnitude};
constexpr Range coordinate{-limits::magnitude, limits::magnitude};

std::string letters_of(std::string_view word) {
    std::string letters = lower_case(trim(word));
    std::erase_if(letters, [](char byte) { return byte == '_' || byte == '-' || byte == ' ' || byte == '\n'; });
    for (std::size_t at = 0; (at = letters.find("\u00A0", at)) != std::string::npos;) letters.erase(at, 2);
    if (letters == "latitude") return "lat";
    return letters == "longitude" || letters == "long" || letters == "lng" ? "lon" : letters;
}

}  // namespace

std::vector<Field> fields_of(Instance& instance) {
    return {
        {"name", &instance.name},
        {"horizon", &instance.horizon, required, horizon},
        {"start", &instance.start},
        {"period_length", &instance.period_length},
        {"pax_weight", &instance.pax_weight},
        {"nodes", &instance.nodes, required},
        {"arcs", &instance.arcs, required},
        {"assets", &instance.assets, required},
        {"components", &instance.components, required},
        {"precedence", &instance.precedence},
        {notes_key, &instance.notes},
    };
}

std::vector<Field> fields_of(NodeRecord& node) {
    return {
        {"id", &node.id, required},
        {"kind", &node.kind, required},
        {"x", &node.x, optional, coordinate},
        {"y", &node.y, optional, coordinate},
        {"lat", &node.lat, optional, {-90, 90}},
        {"lon", &node.lon, optional, {-360, 360}},
        {"capacity", &node.capacity, optional, amount},
        {"parking", &node.parking, optional, amount},
        {notes_key, &node.notes},
    };
}

std::vector<Field> fields_of(ArcRecord& arc) {
    return {
        {"id", &arc.id, required},
        {"from", &arc.from, required},
        {"to", &arc.to, required},
        {"mode", &arc.mode, required},
        {"length", &arc.length, required},
        {"two_way", &arc.two_way},
        {"capacity", &arc.capacity, optional, amount},
        {"closed_during", &arc.closed_during, optional, time},
        {"closed_to_assets", &arc.closed_to_assets},
        {"closed_to_items", &arc.closed_to_items},
        {"per_asset", &arc.per_asset},
        {notes_key, &arc.notes},
    };
}

std::vector<Field> fields_of(PerAssetRecord& values) {
    return {
        {"time", &values.time, optional, time},
        {"loaded_cost", &values.loaded_cost},
        {"empty_cost", &values.empty_cost},
        {notes_key, &values.notes},
    };
}

std::vector<Field> fields_of(AssetRecord& asset) {
    return {
        {"id", &asset.id, required},
        {"group", &asset.group},
        {"mode", &asset.mode, required},
        {"location", &asset.location, required},
        {"source", &asset.source},
        {"count", &asset.count, optional, amount},
        {"ready", &asset.ready, optional, time, Dated::earliest},
        {"carries", &asset.carries, required},
        {"weight_cap", &asset.weight_cap},
        {"volume_cap", &asset.volume_cap},
        {"lane_cap", &asset.lane_cap},
        {"seats", &asset.seats, optional, amount},
        {"pax_volume", &asset.pax_volume},
        {"speed", &asset.speed, required, positive},
        {"load_time", &asset.load_time, optional, time},
        {"unload_time", &asset.unload_time, optional, time},
        {"fixed_cost", &asset.fixed_cost},
        {"loaded_cost", &asset.loaded_cost},
        {"empty_cost", &asset.empty_cost},
        {"shared", &asset.shared},
        {notes_key, &asset.notes},
    };
}

std::vector<Field> fields_of(ComponentRecord& component) {
    return {
        {"id", &component.id, required},
        {"unit", &component.unit},
        {"origin", &component.origin, required},
        {"destination", &component.destination, required},
        {"earliest_departure", &component.earliest_departure, optional, time, Dated::earliest},
        {"earliest_arrival", &component.earliest_arrival, optional, time, Dated::earliest},
        {"latest_arrival", &component.latest_arrival, required, time, Dated::latest},
        {"drop_cost", &component.drop_cost},
        {"items", &component.items, required},
        {notes_key, &component.notes},
    };
}

std::vector<Field> fields_of(ItemRecord& item) {
    return {
        {"name", &item.name, required},
        {"quantity", &item.quantity, required, amount},
        {"pax", &item.pax},
        {"weight", &item.weight},
        {"volume", &item.volume},
        {"length", &item.length},
        {"carried_by", &item.carried_by},
        {notes_key, &item.notes},
    };
}

std::vector<Field> fields_of(PrecedenceRecord& precedence) {
    return {
        {"first", &precedence.first, required},
        {"then", &precedence.then, required},
        {"min_lag", &precedence.min_lag, optional, lag},
        {"max_lag", &precedence.max_lag, optional, lag},
        {notes_key, &precedence.notes},
    };
}

bool spells(std::string_view written, std::string_view name) { return letters_of(written) == letters_of(name); }

std::vector<std::string_view> names_of(const std::vector<Field>& fields) {
    std::vector<std::string_view> names;
    names.reserve(fields.size());
    for (const Field& field : fields) names.push_back(field.name);
    return names;
}

const Field* find_field(const std::vector<Field>& fields, std::string_view written) {
    for (const Field& field : fields) {
        if (field.name == written) return &field;
    }
    for (const Field& field : fields) {
        if (spells(written, field.name)) return &field;
    }
    return nullptr;
}

}  // namespace muster::io
